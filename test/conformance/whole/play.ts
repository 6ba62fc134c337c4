// Plays a whole query on StreamTester, and reports what oracle/whole.py reports from Spark.
import { StreamTester } from 'tws-tester';
import { fromWire, toWire } from '../wire.js';
import { jobOf } from './job-of.js';
import { sourcesOf, type Batch, type Run, type WholeQuery } from './scenario.js';

/** The counters that follow an operator's name in a report. Its custom counters come last. */
export const COUNTERS = [
  'numRowsTotal',
  'numRowsUpdated',
  'numRowsRemoved',
  'numRowsDroppedByWatermark',
  'numShufflePartitions',
  'numStateStoreInstances',
];

/** One result for each run, up to the first that fails. */
export function playWholeQuery({ sources, runs }: WholeQuery) {
  const results = [];
  let checkpoint;
  for (const run of runs) {
    const result = { batches: [] };
    results.push(result);
    let stage = 'build';
    try {
      const job = jobOf(sources, run);
      result.schema = job.schema;
      stage = 'start';
      const stream = new StreamTester(job, {
        checkpoint,
        partitions: run.partitions,
        stateEncoding: run.encoding,
      });
      stage = 'batch';
      for (const batch of run.batches) result.batches.push(playBatch(stream, run, batch));
      addState(stream, run, result);
      checkpoint = JSON.parse(JSON.stringify(stream.checkpoint()));
    } catch (error) {
      Object.assign(result, failure(error), { stage });
      break;
    }
  }
  return results;
}

function failure(error) {
  if (error.condition === undefined) throw error;
  return { error: [error.condition], errorText: error.message };
}

function playBatch(stream, run: Run, batch: Batch) {
  const names = sourcesOf(run.plan);
  const rows = fromWire(names.length === 1 ? batch.rows[names[0]] : batch.rows);
  const before = stream.lastProgress?.batchId ?? -1;
  const output = stream[run.noDataBatches ? 'process' : 'batch'](rows, { processingTime: batch.time });
  const progress = stream.recentProgress.filter(({ batchId }) => batchId > before).map(brief);
  // In Complete, Spark's sink keeps only the last batch.
  const first = run.outputMode === 'Complete' ? output.length - progress.at(-1).numOutputRows : 0;
  return { output: toWire(output.slice(first)), progress };
}

function brief({ batchId, timestamp, numInputRows, eventTime, sink, stateOperators }) {
  const operators = stateOperators.map((operator) => [
    operator.operatorName,
    ...COUNTERS.map((name) => operator[name]),
    operator.customMetrics,
  ]);
  return { batchId, timestamp, numInputRows, eventTime, numOutputRows: sink.numOutputRows, operators };
}

function addState(stream, run: Run, result) {
  result.metadata = stream.stateMetadata();
  for (const index of new Set([...run.readsAfter, run.batches.length - 1])) {
    const batch = result.batches[index];
    batch.state = result.metadata.flatMap(readsOf).map((options) => {
      try {
        return [options, toWire(stream.readState({ ...options, batchId: batch.progress.at(-1).batchId }))];
      } catch (error) {
        return [options, failure(error)];
      }
    });
  }
}

/** The state reader's options for all that an operator holds. */
function readsOf({ operatorId, operatorProperties }) {
  if (!operatorProperties) return [{ operatorId }];
  return JSON.parse(operatorProperties).stateVariables.map(({ stateName, stateVariableType }) =>
    stateVariableType === 'TimerState'
      ? { operatorId, readRegisteredTimers: true }
      : { operatorId, stateVarName: stateName },
  );
}
