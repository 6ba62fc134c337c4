import { counted, timeText } from '../../schema/show/phrases.js';
import { showValue } from '../../support/show-value.js';
import { isArray } from '../../support/value-kinds.js';
import type { StateChange } from './state-changes.js';
import type { TimelineStep } from './steps.js';

const MAX_CHANGES = 6;

/** One clause about a step. `tone` is for the page's colours. */
export interface Clause {
  readonly tone: 'clock' | 'in' | 'late' | 'timer' | 'state' | 'out';
  readonly text: string;
}

export function clausesOf(step: TimelineStep): Clause[] {
  const { state, timersDeleted, timersSet, rowsOutCount } = step;
  const clauses = headOf(step);
  const add = (tone: Clause['tone'], text: string): number => clauses.push({ tone, text });
  for (const change of state.slice(0, MAX_CHANGES)) add('state', changeText(change));
  if (state.length > MAX_CHANGES) add('state', counted(state.length - MAX_CHANGES, 'more change'));
  if (timersDeleted.length > 0) add('timer', `deleted timer ${timesText(timersDeleted)}`);
  if (timersSet.length > 0) add('timer', `set timer ${timesText(timersSet)}`);
  if (rowsOutCount > 0) add('out', `out ${rowsText(step.rowsOut, rowsOutCount)}`);
  return clauses;
}

export function subjectOf({ operator, key }: Pick<TimelineStep, 'operator' | 'key'>): string {
  return (operator ? `${operator.method} #${operator.id} ` : '') + showValue(key);
}

export function stepLine(step: TimelineStep): string {
  const subject = step.kind === 'clock' ? '' : `${subjectOf(step)}: `;
  return `batch ${step.batchId}  ${subject}${clausesOf(step)
    .map(({ text }) => text)
    .join('; ')}`;
}

export function timesText(times: readonly number[]): string {
  return (
    times.slice(0, MAX_CHANGES).map(timeText).join(', ') +
    (times.length > MAX_CHANGES ? ` and ${times.length - MAX_CHANGES} more` : '')
  );
}

function headOf(step: TimelineStep): Clause[] {
  switch (step.kind) {
    case 'clock':
      return (['processingTime', 'watermark'] as const)
        .filter((clock) => step.from![clock] !== step[clock])
        .map((clock) => ({
          tone: 'clock',
          text: `${clock === 'watermark' ? clock : 'processing time'} ${timeText(step.from![clock])} -> ${timeText(step[clock])}`,
        }));
    case 'rows':
      return [{ tone: 'in', text: `in ${rowsText(step.rowsIn, step.rowsInCount)}` }];
    case 'late':
      return [
        {
          tone: 'late',
          text: `dropped as late, by watermark ${timeText(step.watermark)}: ${rowsText(step.rowsIn, step.rowsInCount)}`,
        },
      ];
    case 'timer':
      return [{ tone: 'timer', text: `timer ${timeText(step.timerFired!)} fired` }];
    default:
      if (step.endedAt !== undefined)
        return [{ tone: 'clock', text: `the watermark reached its end, ${timeText(step.endedAt)}` }];
      return [
        {
          tone: 'clock',
          text: { initialState: 'initial state', expiry: 'ttl ran out', edit: 'set by the test' }[step.kind],
        },
      ];
  }
}

function rowsText(rows: readonly unknown[], count: number): string {
  const shown = rows.slice(0, 3).map((row) => showValue(row));
  if (shown.length === 0) return counted(count, 'row');
  return shown.join(', ') + (count > shown.length ? ` and ${count - shown.length} more` : '');
}

function changeText(change: StateChange): string {
  const { name, before, after, lengths } = change;
  const text = (value: unknown, length?: number): string => {
    if (value === undefined) return 'none';
    // A list mostly changes at its end.
    return isArray(value) && value.length > 4
      ? `[${(length ?? value.length) - 3} more, ${showValue(value.slice(-3)).slice(1)}`
      : showValue(value);
  };
  return `${name}${'mapKey' in change ? `[${showValue(change.mapKey)}]` : ''} ${text(before, lengths?.before)} -> ${text(after, lengths?.after)}`;
}
