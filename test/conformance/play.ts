// Plays a query on StreamTester, and reports what oracle/queries.py reports from Spark.
import { StreamTester } from 'tws-tester';
import { PLANTED_CRASH } from './calls.js';
import { playGroup } from './group-interpreter.js';
import { Interpreter } from './interpreter.js';
import { jobOf } from './job-of.js';
import type { Batch, Query, Run } from './scenario.js';
import { fromWire, toWire } from './wire.js';

export function playQuery(query: Query) {
  const results = [];
  let checkpoint;
  for (const run of query.runs) {
    const player = new Player(run);
    results.push(player.play(checkpoint));
    if (results.at(-1).error) break;
    checkpoint = JSON.parse(JSON.stringify(player.stream.checkpoint()));
  }
  return results;
}

function failure(error) {
  if (error.condition === undefined) throw error;
  return { error: [error.condition], errorText: error.message };
}

class Player {
  stream: StreamTester;
  private processors: Interpreter[] = [];
  private groupCalls = [];
  private crashes = false;

  constructor(private readonly run: Run) {}

  play(checkpoint) {
    const { run } = this;
    const batches = [];
    try {
      this.stream = new StreamTester(this.job(), {
        checkpoint,
        partitions: run.partitions,
        stateEncoding: run.encoding,
      });
      const driver = this.processors.pop()?.calls;
      for (const batch of run.batches) {
        batches.push(this.playBatch(batch));
        batches[0].calls.driver = driver;
      }
    } catch (error) {
      return { batches, ...failure(error) };
    }
    return {
      batches,
      reads: run.reads.map((options) => this.read(options)),
      metadata: this.stream.stateMetadata(),
    };
  }

  private job() {
    return jobOf(
      this.run,
      () => this.processors[this.processors.push(new Interpreter(this.run, this.crashes)) - 1],
      (...args) => playGroup(this.run, this.crashes, this.groupCalls, ...args),
    );
  }

  private playBatch(batch: Batch) {
    const { run, stream } = this;
    const rows = batch.rows.map(({ key, ts, script }, id) => [
      ...fromWire(key),
      id,
      ts,
      JSON.stringify(script),
    ]);
    const attempt = (crashes) => {
      this.processors = [];
      this.groupCalls = [];
      this.crashes = crashes;
      return stream[run.noDataBatches ? 'process' : 'batch'](rows, { processingTime: batch.time });
    };
    let output;
    let crashed = false;
    try {
      output = attempt(batch.crashes);
    } catch (error) {
      if (error !== PLANTED_CRASH) throw error;
      crashed = true;
      output = attempt(false);
    }

    // Partitions run in order, each on the next processor that the job makes.
    const calls = run.api === 'groups' ? { all: this.groupCalls } : {};
    const { batchId, timestamp, numInputRows, eventTime, sink, stateOperators } = stream.lastProgress;
    const { customMetrics, ...operator } = stateOperators[0];
    this.processors.forEach((processor, index) =>
      (calls[index % operator.numShufflePartitions] ??= []).push(...processor.calls),
    );

    const reads = run.variables.map(({ name }) => ({ stateVarName: name }));
    if (run.timeMode !== 'None' && run.api !== 'groups') reads.push({ readRegisteredTimers: true });
    return {
      crashed,
      calls,
      output: toWire(output),
      progress: { batchId, timestamp, numInputRows, eventTime, ...sink, ...operator, ...customMetrics },
      state: reads.map((options) => this.read(options)),
    };
  }

  private read(options) {
    try {
      return toWire(this.stream.readState(options));
    } catch (error) {
      return failure(error);
    }
  }
}
