import { sortByKey, toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { counted } from '../../schema/show/phrases.js';
import { utf8 } from '../../support/utf8.js';
import { escape } from '../picture/draw/svg.js';
import { clausesOf, subjectOf } from './step-text.js';
import type { TimelineStep } from './steps.js';

const MAX_LANES = 500;
const MAX_STEPS_A_CELL = 20;

const MAX_CLAUSE = 1000;

/** A key of an operator. */
export type Subject = Pick<TimelineStep, 'operator' | 'key'>;

export interface PendingTimers extends Subject {
  readonly times: number[];
}

export interface Lane {
  /** As HTML. */
  readonly label: string;
  /** By batch, the HTML of its steps, oldest first. */
  readonly cells: Map<number, string[]>;
  pending?: number[];
}

/** As much as a page can hold, from the latest step back. `leftOut` has a phrase for each kind of cut. */
export function chooseLanes(
  steps: readonly TimelineStep[],
  pending: readonly PendingTimers[],
  firstBatch: number,
  maxBytes: number,
): { lanes: Lane[]; leftOut: string[] } {
  const lanes = new Map<KeyId, Lane>();
  const otherKeys = new Set<KeyId>();
  let [bytes, otherSteps] = [0, 0];
  const laneOf = (subject: Subject): Lane | undefined => {
    // Operators with higher ids run first.
    const id = toKeyId(subject.operator ? [-subject.operator.id, subject.key] : subject.key);
    if (!lanes.has(id) && lanes.size < MAX_LANES && bytes < maxBytes) {
      const label = escape(subjectOf(subject));
      lanes.set(id, { label, cells: new Map() });
      bytes += utf8(label).length;
    }
    if (!lanes.has(id)) otherKeys.add(id);
    return lanes.get(id);
  };

  for (const step of steps.toReversed()) {
    const lane = step.kind !== 'clock' && step.batchId >= firstBatch && laneOf(step);
    if (!lane) continue;
    const later = lane.cells.get(step.batchId) ?? [];
    if (later.length === MAX_STEPS_A_CELL || bytes >= maxBytes) {
      otherSteps++;
      continue;
    }
    const html = stepHtml(step);
    bytes += utf8(html).length;
    lane.cells.set(step.batchId, [html, ...later]);
  }
  for (const timers of pending) {
    const lane = laneOf(timers);
    if (lane) lane.pending = timers.times;
  }

  const leftOut = [
    ...(otherKeys.size > 0 ? [`${counted(otherKeys.size, 'key')} that ran longer ago`] : []),
    ...(otherSteps > 0 ? [`${counted(otherSteps, 'earlier step')} of the keys below`] : []),
  ];
  return { lanes: sortByKey(lanes, ([id]) => id).map(([, lane]) => lane), leftOut };
}

function stepHtml(step: TimelineStep): string {
  const cut = (text: string): string => (text.length > MAX_CLAUSE ? `${text.slice(0, MAX_CLAUSE)}...` : text);
  return `<ul>${clausesOf(step)
    .map(({ tone, text }) => `<li class="${tone}">${escape(cut(text))}</li>`)
    .join('')}</ul>`;
}
