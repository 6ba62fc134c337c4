// Builds the job that a whole query's plan describes. Its twin is oracle/whole_plan.py.
import { readStream } from 'tws-tester';
import { timeoutConfOf } from '../scenario.js';
import { GROUP_FUNCTIONS, groupFunction, PROCESSORS } from './processors.js';
import { PROCESSOR_OUTPUT } from './scenario.js';
import type { Column, Condition, Expression, Run, Step, WholeQuery } from './scenario.js';

export function jobOf(
  sources: WholeQuery['sources'],
  { plan, outputMode }: Pick<Run, 'plan' | 'outputMode'>,
) {
  const streams = Object.fromEntries(
    Object.entries(sources).map(([name, schema]) => [name, readStream(schema, { name })]),
  );
  const follow = (steps: Step[], start?) =>
    steps.reduce((stream, step) => {
      if (step[0] === 'source') return streams[step[1]];
      if (step[0] === 'union') return follow(step[1], stream).union(follow(step[2], stream));
      return withStep(stream, step);
    }, start);
  return follow(plan).outputMode(outputMode);
}

const duration = (ms: number) => `${ms} milliseconds`;
const grouped = (stream, keys: string[]) => stream.groupBy(keys.length === 1 ? keys[0] : keys);
const schemaOf = (columns: Column[]) => columns.map(([name, type]) => `${name} ${type}`).join(', ');
const rowOf = (columns: Column[], row) =>
  Object.fromEntries(columns.map(([name, , value]) => [name, valueOf(value, row)]));

function withStep(stream, step: Step) {
  switch (step[0]) {
    case 'map':
      return stream.map((row) => rowOf(step[1], row), schemaOf(step[1]));
    case 'flatMap':
      return stream.flatMap(
        (row) => step[1].filter(([test]) => holds(test, row)).map(([, columns]) => rowOf(columns, row)),
        schemaOf(step[1][0][1]),
      );
    case 'filter':
      return stream.filter((row) => holds(step[1], row));
    case 'withColumn':
      return stream.withColumn(step[1], step[2], (row) => valueOf(step[3], row));
    case 'withWatermark':
      return stream.withWatermark(step[1], duration(step[2]));
    case 'transformWithState': {
      const spec = step[1];
      return grouped(stream, spec.keys).transformWithState({
        processor: () => new PROCESSORS[spec.kind](spec),
        timeMode: spec.timeMode,
        outputMode: spec.outputMode,
        outputStructType: PROCESSOR_OUTPUT,
        eventTimeColumnName: spec.marksTime ? 'at' : undefined,
      });
    }
    case 'applyInPandasWithState':
    case 'flatMapGroupsWithState':
    case 'mapGroupsWithState': {
      const [method, spec] = step;
      return grouped(stream, spec.keys)[method]({
        func: GROUP_FUNCTIONS[method](groupFunction(spec)),
        timeoutConf: timeoutConfOf(spec),
        ...(method !== 'mapGroupsWithState' && { outputMode: spec.outputMode }),
        stateStructType: 'long',
        outputStructType: PROCESSOR_OUTPUT,
      });
    }
    case 'agg': {
      const { keys, window, aggregates } = step[1];
      if (!window) return grouped(stream, keys).agg(aggregates);
      const [column, length, slide] = window;
      return grouped(stream, keys)
        .window(column, duration(length), slide === undefined ? undefined : { slide: duration(slide) })
        .agg(aggregates);
    }
    default:
      return stream[step[0]](...step.slice(1));
  }
}

function valueOf(value: Expression, row) {
  if (typeof value === 'string') return row[value];
  if (value[0] === 'literal') return value[1];
  const cell = row[value[1]];
  if (cell === null) return null;
  return value[0] === 'plus' ? new Date(cell.getTime() + value[2]) : cell[value[2]];
}

function holds([test, column, value]: Condition, row): boolean {
  if (test === 'isNot') return row[column] !== value;
  return test === 'always' || (row[column] !== null && row[column].getTime() < value);
}
