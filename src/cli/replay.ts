import type { Engine, EngineBatch } from './engines/engine.js';
import { jobFailure } from './failure.js';
import type { InputBatch } from '../ingest/batches.js';
import type { InputRow } from '../ingest/row-reader.js';
import type { ByteSource } from './input/byte-source.js';
import type { Output } from './io.js';
import type { Printer } from './output/printers.js';
import type { Status } from './output/status.js';
import type { Summary } from './output/summary.js';
import { OutputClosed, writeData } from './output/write-data.js';

/** Told of each step: when the engine has taken it, and when its output has been written. */
export interface StepListener {
  computed(): void;
  delivered(input: readonly InputRow[]): void;
}

export interface Channels {
  readonly source: ByteSource;
  readonly stdout: Output;
  readonly printer: Printer;
  readonly status: Status;
  readonly summary: Summary;
}

/** Sends batches through an engine, and prints what comes out. */
export async function replay(
  input: AsyncIterable<InputBatch>,
  engine: Engine,
  { source, stdout, printer, status, summary }: Channels,
  listener?: StepListener,
): Promise<void> {
  const deliver = async (rows: readonly InputRow[], batches: readonly EngineBatch[]): Promise<void> => {
    listener?.computed();
    const text = batches
      .map(({ rows, batchId }) => (rows.length > 0 ? printer.batch(rows, batchId) : ''))
      .join('');
    if (text) {
      if (stdout.isTTY) status.clear();
      await writeData(stdout, text);
    }
    summary.add(rows, batches);
    listener?.delivered(rows);
    status.progress(summary.inputRows, source.file && source.bytesRead / source.file.size);
  };

  for await (const { rows, processingTime } of input) {
    const [first, last] = [rows[0]!.record.line, rows.at(-1)!.record.line];
    let when = `on a timer before line ${first} of ${source.name}`;
    try {
      for (const batch of engine.idleUntil(processingTime)) await deliver([], [batch]);
      when = `on ${first === last ? `line ${first}` : `the batch of lines ${first} to ${last}`} of ${source.name}`;
      const values = rows.map(({ row }) => row);
      await deliver(rows, await engine.process(values, processingTime));
    } catch (error) {
      throw error instanceof OutputClosed ? error : jobFailure(when, error);
    }
  }
}
