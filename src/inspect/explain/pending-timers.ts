import { counted, firstFew, keyText, timeText } from '../../schema/show/phrases.js';
import type { Timer } from '../../state/storage/timers.js';
import type { Focus } from '../focus.js';
import type { Inspected } from '../inspected.js';
import { watermarkTo } from './watermark.js';

export function pendingTimers(inspected: Inspected, { wants }: Focus): string[] {
  const noun = inspected.operator?.timerLag ? 'timeout' : 'timer';
  return firstFew(
    inspected.store.timers.dueAt(Infinity).filter(({ key }) => wants(key)),
    (timer) =>
      `The ${noun} of key ${keyText(timer.key)} at ${timeText(timer.expiry)} is pending. ${releaseOf(inspected, timer)}`,
    (count) => `There ${count === 1 ? 'is' : 'are'} ${counted(count, `more pending ${noun}`)}.`,
  );
}

function releaseOf(inspected: Inspected, { expiry }: Timer): string {
  const { store, timeMode, operator, batches } = inspected;
  const isEventTime = timeMode === 'EventTime';
  const now = isEventTime ? inspected.watermark() : store.query.processingTime;
  const clock = `${isEventTime ? 'The watermark' : 'Processing time'} is ${timeText(now)}`;
  const strictly = operator?.timerLag ? ', and a timeout fires only once it is past the deadline' : '';
  const needed = expiry + (operator?.timerLag ?? 0);

  if (needed <= now)
    return `${clock}, so it is due: it fires ${batches ? 'in the next batch, even one without rows' : 'at the next move of the clock'}.`;
  if (!isEventTime) return `${clock}${strictly}: advanceProcessingTime(${needed - now}) releases it.`;
  if (!batches)
    return `${clock}: setWatermark(${needed}) releases it. Rows do not move this tester's watermark.`;
  if (!operator!.hasWatermark) {
    const reason =
      batches.watermarks.steps.length > 0 ? 'no watermark reaches this operator' : 'the job has no watermark';
    return `It will never fire: ${reason}, so event time stays at 0.`;
  }
  return (
    `${clock}${strictly}: ${watermarkTo(inspected, needed)} releases it in the batch after that row's. ` +
    'Processing time does not move the watermark.'
  );
}
