import { firstFew, keyText, timeText } from '../../schema/show/phrases.js';
import { rowsInSample } from '../../state/history/call-log.js';
import { isDate, isPlainObject } from '../../support/value-kinds.js';
import type { Focus } from '../focus.js';
import type { Inspected } from '../inspected.js';
import { andMore, recentCalls, timerChanges, type RecordedCall } from './recent-events.js';

/** Deadlines between the watermark and the rows: they were counted from a watermark that had not caught up. */
export function earlyDeadlines(inspected: Inspected, focus: Focus): string[] {
  if (inspected.timeMode !== 'EventTime') return [];
  const noun = inspected.operator?.timerLag ? 'timeout' : 'timer';
  const calls = recentCalls(inspected, focus, ({ kind }) => kind === 'rows' || kind === 'initialState');
  const sentences = calls.flatMap((recorded) => {
    const [{ key }, { id, watermark }] = recorded;
    const rowTime = earliestRowTime(recorded);
    const changes = timerChanges(inspected, recorded);
    // One that the key had already comes from an earlier row. One just past the watermark is meant to fire at once.
    const known = new Set(changes.flatMap(({ entry, before }) => (before ? [entry] : [])));
    const deadline = changes
      .flatMap(({ entry, after }) => (after ? [entry as number] : []))
      .find((time) => !known.has(time) && time > watermark + 1 && time < rowTime);
    if (deadline === undefined) return [];
    const cause =
      watermark > 0
        ? `The watermark was only ${timeText(watermark)}, since a batch's own rows do not move it`
        : `The watermark was still 0, as it is until ${inspected.batches ? 'a batch with rows has ended' : 'the test sets it'}`;
    return (
      `In batch ${id}, the ${noun} of key ${keyText(key)} was set for ${timeText(deadline)}, which is before the rows of that batch, from ${timeText(rowTime)} on. ` +
      `${cause}. Count a deadline from the row's time, and not from the watermark alone.`
    );
  });
  return firstFew(sentences, (sentence) => sentence, andMore);
}

/** A `TwsTester` keeps no event times, so there the latest date in a row stands in for it. */
function earliestRowTime([{ sampleIn, rowsInCount }, { summary }]: RecordedCall): number {
  if (summary) return summary.eventTimes?.min ?? -Infinity;
  const times = rowsInSample(sampleIn, rowsInCount).map((row) =>
    Math.max(...(isPlainObject(row) ? Object.values(row).filter(isDate).map(Number) : [])),
  );
  return times.length > 0 ? Math.min(...times) : -Infinity;
}
