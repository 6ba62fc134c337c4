// A whole query as data, played by oracle/whole.py on Spark and by play.ts on StreamTester.
import type { Wire } from '../scenario.js';

/** A column's name, or what is computed from one. All lengths of time are in milliseconds. */
export type Expression =
  | string
  | ['literal', value: string | number | null]
  | ['plus', timeColumn: string, ms: number]
  | ['field', structColumn: string, field: string];

export type Condition =
  | ['always']
  | ['isNot', column: string, value: string | number | null]
  | ['before', timeColumn: string, ms: number];

export type Column = [name: string, type: string, value: Expression];

/** What processors.ts and oracle/whole_processors.py need. Each emits the columns of PROCESSOR_OUTPUT. */
export interface Logic {
  /** The first is a string. */
  keys: string[];
  /** The input column that it reads times from. */
  time: string;
  /** For a group function, it stands for the timeout. */
  timeMode: 'None' | 'ProcessingTime' | 'EventTime';
  outputMode: 'Append' | 'Update';
  /** The length of a session, a bucket or a timeout. */
  gap: number;
}

export interface Processor extends Logic {
  kind: 'count' | 'session' | 'buckets';
  /** Whether `at` is the eventTimeColumnName. */
  marksTime?: boolean;
  /** Added to each time that it emits. */
  shift?: number;
  ttl?: number;
}

export interface Aggregation {
  keys: string[];
  window?: [column: string, length: number, slide?: number];
  aggregates: Record<string, string>;
}

export type Step =
  | ['source', name: string]
  | ['map', Column[]]
  | ['flatMap', rows: [Condition, Column[]][]]
  | ['filter', Condition]
  | ['withColumn', ...Column]
  | ['select', string[]]
  | ['withWatermark', column: string, delay: number]
  // Each side goes on from the stream so far, unless it starts with a source.
  | ['union', left: Step[], right: Step[]]
  | ['dropDuplicates' | 'dropDuplicatesWithinWatermark', columns?: string[]]
  | ['transformWithState', Processor]
  | ['applyInPandasWithState' | 'flatMapGroupsWithState' | 'mapGroupsWithState', Logic]
  | ['agg', Aggregation];

export interface Batch {
  time: number;
  /** Values in the order of the source's columns, with times as numbers. A source that is left out is idle. */
  rows: Record<string, Wire[][]>;
}

/** From a start of the query to its stop. The next run restarts from the checkpoint. */
export interface Run {
  plan: Step[];
  outputMode: 'Append' | 'Update' | 'Complete';
  partitions: number;
  encoding: 'unsaferow' | 'avro';
  /** Whether Spark may add no-data batches, as process() does. In processing time they would never end. */
  noDataBatches: boolean;
  batches: Batch[];
  /** State is read after the last batch, and after those with these indexes. */
  readsAfter: number[];
}

export interface WholeQuery {
  name: string;
  /** The schema of each source. */
  sources: Record<string, string>;
  runs: Run[];
}

export const PROCESSOR_OUTPUT = 'k string, kind string, n long, mark long, at timestamp';

/** Every step of a plan, those inside its unions too. */
export function stepsOf(plan: Step[]): Step[] {
  return plan.flatMap((step) =>
    step[0] === 'union' ? [...stepsOf([...step[1], ...step[2]]), step] : [step],
  );
}

export function sourcesOf(plan: Step[]): string[] {
  return [...new Set(stepsOf(plan).flatMap((step) => (step[0] === 'source' ? [step[1]] : [])))];
}
