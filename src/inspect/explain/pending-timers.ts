import type { Timer } from '../../state/storage/timers.js';
import { counted, keyText, timeText, type Inspected } from '../inspected.js';
import { firstFew, type Focus } from './finding.js';

export function pendingTimers(inspected: Inspected, { wants }: Focus): string[] {
  const noun = inspected.batches?.isGroupFunction ? 'timeout' : 'timer';
  return firstFew(
    inspected.query.store.timers.dueAt(Infinity).filter(({ key }) => wants(key)),
    (timer) =>
      `The ${noun} of key ${keyText(timer.key)} at ${timeText(timer.expiry)} is pending. ${releaseOf(inspected, timer)}`,
    (count) => `There ${count === 1 ? 'is' : 'are'} ${counted(count, `more pending ${noun}`)}.`,
  );
}

function releaseOf({ query, batches }: Inspected, { expiry }: Timer): string {
  const isEventTime = query.timeMode === 'EventTime';
  const now = isEventTime ? query.watermark() : query.store.processingTime;
  const clock = `${isEventTime ? 'The watermark' : 'Processing time'} is ${timeText(now)}`;
  const strictly = batches?.isGroupFunction ? ', and a timeout fires only once it is past the deadline' : '';
  const needed = expiry + (strictly ? 1 : 0);

  if (needed <= now)
    return `${clock}, so it is due: it fires ${batches ? 'in the next batch, even one without rows' : 'at the next move of the clock'}.`;
  if (!isEventTime) return `${clock}${strictly}: advanceProcessingTime(${needed - now}) releases it.`;
  if (!batches)
    return `${clock}: setWatermark(${needed}) releases it. Rows do not move this tester's watermark.`;
  const { watermark } = batches.spec;
  if (!watermark) return 'It will never fire: the job has no watermark, so event time stays at 0.';
  return (
    `${clock}${strictly}: a row at ${timeText(needed + watermark.delayMs)} or later, for any key, releases it in the batch after that row's. ` +
    'Processing time does not move the watermark.'
  );
}
