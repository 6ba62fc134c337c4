import type { SourcedBatch } from './sourced-rows.js';

type Stream = readonly SourcedBatch[];

/**
 * Shrinks further than fast-check can. It shrinks the plan of a stream, in which taking out one row moves the
 * times of all that follow. Here the times are fixed.
 */
export function shrinkStream(stream: Stream, stillFails: (smaller: Stream) => boolean): Stream {
  for (;;) {
    const smaller = [...smallerStreams(stream)].find(stillFails);
    if (!smaller) return stream;
    stream = smaller;
  }
}

function* smallerStreams(stream: Stream): Generator<Stream> {
  for (const [index, batch] of stream.entries()) {
    const [previous, next] = [stream[index - 1], stream[index + 1]];
    if (stream.length > 1) yield stream.toSpliced(index, 1);
    for (const row of batch.rows.keys())
      yield stream.with(index, { ...batch, rows: batch.rows.toSpliced(row, 1) });
    if (next) yield stream.toSpliced(index, 2, { ...batch, rows: [...batch.rows, ...next.rows] });
    const earliest = previous?.processingTime ?? 0;
    if (batch.processingTime > earliest) yield stream.with(index, { ...batch, processingTime: earliest });
  }
}
