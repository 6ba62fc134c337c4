// Guided streams keep to the limits that the user has set, and to no others.
import { NO_MOVE, type StreamPlan } from '../streams/plan.js';
import { keyCountOf, type PlannedStream } from '../streams/planned-row.js';
import type { Limits } from '../streams/stream-options.js';

/** A batch that is too large is cut into several, and a stream that is too long is cut short. */
export function within({ maxBatches, maxRowsPerBatch: size }: Limits, plan: StreamPlan): StreamPlan {
  const batches = plan.batches.flatMap((batch) =>
    size === undefined || batch.rows.length <= size
      ? batch
      : Array.from({ length: Math.ceil(batch.rows.length / size) }, (_, at) => ({
          rows: batch.rows.slice(at * size, (at + 1) * size),
          clock: at === 0 ? batch.clock : NO_MOVE,
        })),
  );
  return { ...plan, batches: batches.slice(0, maxBatches) };
}

/** A study adds a batch of one row to a stream, and may change the key of that row. */
export function isWithin({ maxBatches = Infinity, maxKeys }: Limits, stream: PlannedStream): boolean {
  return stream.length <= maxBatches && keyCountOf(stream) <= maxKeys;
}
