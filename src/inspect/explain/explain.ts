import type { Focus, FocusOf } from '../focus.js';
import { labelOf, type Inspected, type InspectedQuery } from '../inspected.js';
import { droppedTimers } from './dropped-timers.js';
import { earlyDeadlines } from './early-deadlines.js';
import { lastingState } from './lasting-state.js';
import { pendingTimers } from './pending-timers.js';
import { readdedEntries } from './readded-entries.js';
import {
  expiredState,
  lateRows,
  lostTimers,
  recentCalls,
  secondPasses,
  unhandledTimers,
} from './recent-events.js';
import { heldBackWatermark, lostEventTime, watermarkTo } from './watermark.js';

const FINDERS = [
  pendingTimers,
  earlyDeadlines,
  lostTimers,
  unhandledTimers,
  lateRows,
  lostEventTime,
  secondPasses,
  expiredState,
  lastingState,
  droppedTimers,
  readdedEntries,
  remarks,
];

export function findings({ holders, batches }: InspectedQuery, focusOf: FocusOf): string[] {
  const ofHolders = holders.flatMap((holder) => {
    const [focus, label] = [focusOf(holder), labelOf(holder)];
    const sentences = focus ? FINDERS.flatMap((find) => find(holder, focus)) : [];
    return label ? sentences.map((sentence) => `In ${label}: ${sentence}`) : sentences;
  });
  return batches ? [...heldBackWatermark(batches), ...ofHolders] : ofHolders;
}

function remarks(holder: Inspected, focus: Focus): string[] {
  return (
    holder.operator?.remarks({
      wants: focus.wants,
      calls: (isOfNote) => recentCalls(holder, focus, isOfNote),
      watermarkTo: (time) => watermarkTo(holder, time),
    }) ?? []
  );
}
