import { planOf, type Job } from '../../job/job.js';
import { nodesOf, type PlanNode } from '../../job/plan.js';
import { definitionOf } from '../../job/processors/define-processor.js';
import { toDurationMs } from '../../time/duration.js';
import { Dictionary } from './dictionary.js';
import { readValues } from './value-clues.js';

const [SECOND, YEAR] = [1000, 366 * 86_400_000];

/** What can be read from a job without giving it rows. `others` are functions that speak of the same rows. */
export function dictionaryOf(job: Job, others: readonly unknown[] = []): Dictionary {
  const nodes = nodesOf(planOf(job).root);
  const { clues, code } = readValues([...nodes.flatMap(userValuesOf), ...others]);
  const dictionary = new Dictionary(code);
  for (const clue of clues) {
    const { term } = clue;
    const ms = typeof term === 'string' ? intervalMs(term) : term >= SECOND && term % 100 === 0 ? term : 0;
    if (ms <= YEAR) dictionary.addDuration(ms);
    if (typeof term === 'number' || ms === 0) dictionary.add(clue);
  }
  for (const node of nodes) {
    if (node.kind !== 'aggregate' || !node.window) continue;
    dictionary.addDuration(node.window.lengthMs);
    dictionary.addDuration(node.window.slideMs);
  }
  return dictionary;
}

function userValuesOf(node: PlanNode): unknown[] {
  const initial = 'initialState' in node ? node.initialState.slice(0, 10).map(({ state }) => state) : [];
  if (node.kind !== 'processor') return [node.userFunction, initial];
  const processor = node.processor();
  const definition = definitionOf(processor);
  if (definition === processor) return [node.userFunction, processor, initial];
  // The function that makes a defined processor is ours, and the rest of its definition is schemas.
  const parts: unknown[] = Object.values(definition);
  return [...parts.filter((part) => typeof part === 'function'), initial];
}

function intervalMs(text: string): number {
  try {
    return /^\d+ [a-z]/.test(text) ? toDurationMs('', text) : 0;
  } catch {
    return 0;
  }
}
