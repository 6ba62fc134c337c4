// Catches callbacks whose work would silently not happen.
import { checkFunction, invalidArgument } from '../support/arguments.js';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { isIterableObject, isObject, tagOf } from '../support/value-kinds.js';
import { isJob } from './job.js';

const REQUIRED = ['init', 'handleInputRows'];
const OPTIONAL = ['handleExpiredTimer', 'handleInitialState', 'close'];

export function checkProcessor(processor: unknown): void {
  if (!isObject(processor)) {
    throw invalidArgument(
      'The processor',
      'an object, such as new MyProcessor(), or myProcessor() if defineProcessor made that',
      processor,
    );
  }
  if (isJob(processor))
    throw new TwsError(
      'INVALID_ARGUMENT',
      'The processor is a whole job. Run a job with new StreamTester(job).',
    );
  refuseAsyncResult('processor', processor);
  for (const name of REQUIRED) checkSynchronous(name, processor[name]);
  for (const name of OPTIONAL) if (processor[name] !== undefined) checkSynchronous(name, processor[name]);
}

export function checkSynchronous(name: string, callback: unknown): void {
  checkFunction(name, callback);
  if ((callback as { [Symbol.toStringTag]?: string })[Symbol.toStringTag]?.startsWith('Async'))
    throw asyncCallback(name);
}

/** The rows in what a handler returned. */
export function emittedBy(name: string, result: unknown): Iterable<unknown> {
  if (isIterableObject(result)) return result;
  if (result == null) return [];
  refuseAsyncResult(name, result);
  throw new TwsError(
    'UDF_RETURN_TYPE',
    `${name} returned ${showValue(result)}. Return an iterable or nothing: put a single row in [ ], or yield it.`,
  );
}

/** For callbacks that emit nothing. */
export function checkRanToEnd(name: string, result: unknown): void {
  if (result === undefined) return;
  refuseAsyncResult(name, result);
  if (tagOf(result) === 'Generator') {
    throw new TwsError(
      'UDF_RETURN_TYPE',
      `${name} is a generator, so its body would never run. Remove the *: it cannot emit rows.`,
    );
  }
}

// A compiler can turn an async function into a plain one, so results are checked as well as functions.
export function refuseAsyncResult(name: string, result: unknown): void {
  if (abandonPromise(result) || (isObject(result) && Symbol.asyncIterator in result))
    throw asyncCallback(name);
}

/** Whether `value` is a promise, which the caller will refuse. If it then rejects, that must not crash the run. */
export function abandonPromise(value: unknown): boolean {
  if (!isObject(value) || typeof value.then !== 'function') return false;
  Promise.resolve(value).catch(() => {});
  return true;
}

function asyncCallback(name: string): TwsError {
  return new TwsError(
    'ASYNC_HANDLER',
    `${name} is async, but Spark calls it synchronously and would not wait for it. Remove async, and load what it needs beforehand.`,
  );
}
