import { listNames, showValue } from '../support/show-value.js';
import { isObject } from '../support/value-kinds.js';
import { isJob, planOf, type Job } from './job.js';
import { nodesOf } from './plan.js';

/** The job that a module exports by default, or else a sentence that says what to write. */
export function exportedJob(exports: Record<string, unknown>, file: string): Job | string {
  // In a CommonJS project, the default export is module.exports, which holds the one that the user wrote.
  if (isObject(exports.default) && (exports.default.__esModule || 'default' in exports.default))
    exports = exports.default;
  const job = exports.default;
  if (isJob(job)) return job;

  const named = Object.keys(exports).filter((name) => isJob(exports[name]));
  // The others are most likely its first parts.
  const sizeOf = (name: string): number => nodesOf(planOf(exports[name]).root).length;
  const [largest] = named.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const problem =
    job === undefined ? 'has no default export' : `exports ${showValue(job)}, which is not a job`;
  return named.length > 0
    ? `${file} ${problem}. It does export ${listNames(named)}: add "export default ${largest}".`
    : `${file} ${problem}. Write "export default transformWithState({ processor: () => new MyProcessor(), groupBy: 'key' })".`;
}
