import { ON_ALL, type Focus, type FocusOf } from '../focus.js';
import { labelOf, type Inspected, type InspectedQuery } from '../inspected.js';
import { droppedTimers } from './dropped-timers.js';
import { earlyDeadlines } from './early-deadlines.js';
import { emptiedSteps } from './emptied-steps.js';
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

export function findings(query: InspectedQuery, focusOf: FocusOf): string[] {
  const ofHolders = sentencesOf(FINDERS, query, focusOf);
  if (!query.batches) return ofHolders;
  // A step knows no keys.
  const ofSteps = focusOf === ON_ALL ? emptiedSteps(query) : [];
  return [...heldBackWatermark(query.batches), ...ofHolders, ...ofSteps];
}

/** The calls that are to blame for state that nothing will clear. */
export function leftoverCauses(query: InspectedQuery, focusOf: FocusOf): string[] {
  return sentencesOf([lostTimers, unhandledTimers, droppedTimers], query, focusOf);
}

function sentencesOf(finders: typeof FINDERS, { holders }: InspectedQuery, focusOf: FocusOf): string[] {
  return holders.flatMap((holder) => {
    const [focus, label] = [focusOf(holder), labelOf(holder)];
    const sentences = focus ? finders.flatMap((find) => find(holder, focus)) : [];
    return label ? sentences.map((sentence) => `In ${label}: ${sentence}`) : sentences;
  });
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
