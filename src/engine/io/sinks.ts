import { abandonPromise } from '../../job/callback-checks.js';
import { checkFunction, invalidArgument } from '../../support/arguments.js';
import { TwsError } from '../../support/tws-error.js';
import { isObject } from '../../support/value-kinds.js';
import { rowsIn, type Partitions } from '../flow.js';

/** Spark's `foreach` writer. Any of its methods may be async, if the stream is driven by the `Async` methods. */
export interface ForeachWriter<Row> {
  /** Runs for each partition of each batch, even an empty one. Unless it returns true, the rows are skipped. */
  open?(partitionId: number, batchId: number): boolean | PromiseLike<boolean>;
  /** Runs for each row. */
  process(row: Row): unknown;
  /** Runs unless `open` threw. It is given what `process` threw, or null. */
  close?(error: unknown): unknown;
}

/** Calls into writers. It yields what each returns and is sent that value settled, so it can be run with or without awaiting. */
export type Delivery<Result = void> = Generator<unknown, Result, unknown>;

export type Sink = (partitions: Partitions, batchId: number) => Delivery;

export function foreachSink(given: ForeachWriter<never> | ((row: never) => unknown)): Sink {
  const writer = (
    typeof given === 'function' ? { process: (row: never) => given(row) } : given
  ) as ForeachWriter<unknown>;
  if (!isObject(writer))
    throw invalidArgument(
      'The argument of foreach()',
      'a function, or an object with a process method',
      given,
    );
  for (const method of ['open', 'process', 'close']) {
    if (typeof writer[method] === 'function' || (method !== 'process' && writer[method] === undefined))
      continue;
    throw new TwsError(
      'ATTRIBUTE_NOT_CALLABLE',
      `The writer's ${method} is not a function. A writer needs process, and may have open and close.`,
    );
  }
  return function* (partitions, batchId) {
    for (const [partitionId, rows] of partitions.entries()) {
      const isOpen = writer.open ? yield writer.open(partitionId, batchId) : true;
      let failure: unknown = null;
      try {
        if (isOpen) for (const row of rows) yield writer.process(row);
      } catch (error) {
        failure = error;
        throw error;
      } finally {
        yield writer.close?.(failure);
      }
    }
  };
}

export function foreachBatchSink(func: (rows: never[], batchId: number) => unknown): Sink {
  checkFunction('The argument of foreachBatch()', func);
  return function* (partitions, batchId) {
    yield func([...rowsIn(partitions)] as never[], batchId);
  };
}

export function deliverNow<Result>(method: string, delivery: Delivery<Result>): Result {
  let step = delivery.next();
  while (!step.done) {
    const { value } = step;
    if (abandonPromise(value)) {
      step = delivery.throw(
        new TwsError(
          'ASYNC_WRITER',
          `A writer returned a promise, which ${method}() cannot wait for. Use await ${method}Async().`,
        ),
      );
    } else {
      step = delivery.next(value);
    }
  }
  return step.value;
}

export async function deliverAwaiting<Result>(delivery: Delivery<Result>): Promise<Result> {
  let step = delivery.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => delivery.next(value),
      (error) => delivery.throw(error),
    );
  }
  return step.value;
}
