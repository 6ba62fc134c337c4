import {
  applyInPandasWithState,
  flatMapGroupsWithState,
  mapGroupsWithState,
  transformWithState,
  withBigInt,
} from 'tws-tester';
import { timeoutConfOf, type Run } from './scenario.js';
import { fromWire } from './wire.js';

/** The job that a run describes, around whichever of the two interpreters it needs. */
export function jobOf(run: Run, processor, func) {
  const names = run.keyColumns.map(([name]) => name);
  const keyOf = (key) => fromWire(names.length === 1 ? key[0] : key);
  const common = {
    groupBy: names.length === 1 ? names[0] : names,
    watermark: run.delay === null ? undefined : { column: 'ts', delay: run.delay },
    inputStructType: withBigInt(
      `${run.keyColumns.map(([name, type]) => `\`${name}\` ${type}`).join(', ')}, id long, ts timestamp, script string`,
    ),
    outputStructType: 'label string, at timestamp',
  };
  const { outputMode, maxRecords: maxRecordsPerBatch } = run;
  if (run.api === 'groups') {
    const options = {
      ...common,
      func,
      stateStructType: withBigInt(run.variables[0].schema),
      timeoutConf: timeoutConfOf(run),
    };
    if (!run.method) return applyInPandasWithState({ ...options, outputMode, maxRecordsPerBatch });
    const initial = {
      initialState: run.initial.map(({ key, script: [[, , value]] }) => [keyOf(key), fromWire(value)]),
      skipEmittingInitialStateKeys: run.skipsInitialKeys,
    };
    return run.method === 'mapGroupsWithState'
      ? mapGroupsWithState({ ...options, ...initial })
      : flatMapGroupsWithState({ ...options, ...initial, outputMode });
  }
  return transformWithState({
    ...common,
    outputMode,
    maxRecordsPerBatch,
    processor,
    timeMode: run.timeMode,
    initialState: run.initial.map(({ key, script }) => [keyOf(key), run.api ? { script: [script] } : script]),
    eventTimeColumnName: run.checksOutputTime ? 'at' : undefined,
  });
}
