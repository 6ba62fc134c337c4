import type { Due, Operator } from '../../engine/operators/operator.js';
import { heldBackWatermark } from '../../inspect/explain/watermark.js';
import { labelOf, type InspectedQuery } from '../../inspect/inspected.js';
import { leftoversOf } from '../../inspect/leftovers.js';
import { timeText } from '../../schema/show/phrases.js';
import type { RunOptions } from '../options.js';
import { amount } from './summary.js';

/** What the end of the input leaves undone. */
export function pendingLines(query: InspectedQuery, options: RunOptions): string[] {
  const { lines: held } = leftoversOf(query);
  if (held.length === 0) return [];
  const waits = query.holders.flatMap((holder) => {
    const due = holder.operator!.nextDue();
    if (!due || due.time === Infinity) return [];
    const label = labelOf(holder);
    return { clock: due.clock, text: waitText(holder.operator!, due, label ? ` in ${label}` : '') };
  });

  const mover =
    options.processingTimeColumn === undefined ? '--processing-time-column moves' : 'later rows move';
  const clocks = {
    watermark: `The watermark is ${timeText(query.watermark())}, and only later rows move it.`,
    processingTime: `Processing time is ${timeText(query.state.processingTime)}, and only ${mover} it.`,
  };
  const remedy = options.drain ? '' : ' --drain fires what is pending.';
  const lines = Object.entries(clocks).flatMap(([clock, position]) => {
    const texts = waits.filter((wait) => wait.clock === clock).map(({ text }) => text);
    if (texts.length === 0) return [];
    const causes = clock === 'watermark' ? heldBackWatermark(query.batches!) : [];
    return [`${texts.join(' ')} ${position}${remedy}`, ...causes];
  });
  return [`Still held: ${held.join('; ')}.`, ...lines];
}

function waitText({ store, node, aggregates, timerLag }: Operator, { time }: Due, place: string): string {
  const first = timeText(time - timerLag);
  const timers = store.timers.table.size;
  if (timers > 0) return `${amount(timers, 'timer is', 'timers are')} pending${place}, from ${first} on.`;
  let count = 0;
  for (const { table } of store.variables.values()) count += table.dueAt(Infinity).length;
  const noun = !aggregates ? 'key' : node.shape.hasWindow ? 'window' : 'group';
  const subject = amount(count, `${noun} is`, `${noun}s are`);
  return `${subject} ${aggregates ? 'open' : 'remembered'}${place}, until ${first}${count > 1 ? ' or later' : ''}.`;
}
