import { toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { counted, keyText } from '../../schema/show/phrases.js';
import { utf8 } from '../../support/utf8.js';
import { clausesOf } from './step-text.js';
import type { TimelineStep } from './steps.js';

const MAX_LANES = 500;
const MAX_STEPS_A_CELL = 20;
const MAX_BYTES = 3_000_000;
const MAX_CLAUSE = 1000;

/** For each key, the HTML of its steps in each batch. */
type Lanes = Map<KeyId, Map<number, string>>;

/** As much as a page can hold, from the latest step back. `leftOut` has a phrase for each kind of cut. */
export function chooseLanes(
  steps: readonly TimelineStep[],
  keysWithTimers: Iterable<KeyId>,
  firstBatch: number,
): { lanes: Lanes; leftOut: string[] } {
  const lanes: Lanes = new Map();
  const otherKeys = new Set<KeyId>();
  const stepCounts = new Map<KeyId, number>();
  let [bytes, otherSteps] = [0, 0];
  const laneOf = (key: KeyId): Map<number, string> | undefined => {
    if (!lanes.has(key) && lanes.size < MAX_LANES && bytes < MAX_BYTES) {
      lanes.set(key, new Map());
      bytes += utf8(escape(keyText(key))).length;
    }
    if (!lanes.has(key)) otherKeys.add(key);
    return lanes.get(key);
  };

  for (const step of steps.toReversed()) {
    if (step.kind === 'clock' || step.batchId < firstBatch) continue;
    const key = toKeyId(step.key);
    const cells = laneOf(key);
    if (!cells) continue;
    const place = toKeyId([key, step.batchId]);
    const count = stepCounts.get(place) ?? 0;
    if (count === MAX_STEPS_A_CELL || bytes >= MAX_BYTES) {
      otherSteps++;
      continue;
    }
    const html = stepHtml(step);
    bytes += utf8(html).length;
    stepCounts.set(place, count + 1);
    cells.set(step.batchId, html + (cells.get(step.batchId) ?? ''));
  }
  for (const key of keysWithTimers) laneOf(key);

  const leftOut = [
    ...(otherKeys.size > 0 ? [`${counted(otherKeys.size, 'key')} that ran longer ago`] : []),
    ...(otherSteps > 0 ? [`${counted(otherSteps, 'earlier step')} of the keys below`] : []),
  ];
  return { lanes, leftOut };
}

function stepHtml(step: TimelineStep): string {
  const cut = (text: string): string => (text.length > MAX_CLAUSE ? `${text.slice(0, MAX_CLAUSE)}...` : text);
  return `<ul>${clausesOf(step)
    .map(({ tone, text }) => `<li class="${tone}">${escape(cut(text))}</li>`)
    .join('')}</ul>`;
}

export function escape(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
