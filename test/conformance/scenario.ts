// A scenario is data, played by oracle/interpreter.py on Spark and by interpreter.ts on StreamTester.
// One scenario is the story of one key. A query holds many, which their keys keep apart.

/** JSON, with `$time`, `$hex`, `$map`, `$double` and `$long` objects for what it lacks. */
export type Wire = unknown;

/** `[variable, method, ...arguments]`, or `['handle' | 'do', method, ...arguments]`. */
export type Op = [target: string, method: string, ...args: Wire[]];

export interface VariableSpec {
  name: string;
  kind: 'Value' | 'List' | 'Map';
  schema: string;
  keySchema?: string;
  ttl?: number;
}

export interface ScriptedRow {
  /** One value for each key column. */
  key: Wire[];
  ts: number | null;
  script: Op[];
}

export interface Batch {
  time: number;
  rows: ScriptedRow[];
  /** The first attempt fails at a `['do', 'crash']`, and the batch is then run again. */
  crashes?: boolean;
}

/** From a start of the query to its stop. The next run restarts from the checkpoint. */
export interface Run {
  /** A row processor by default. For `groups`, timeMode stands for the timeout, and the one variable is the state. */
  api?: 'frames' | 'groups';
  /** For `groups`: a method that only Scala has, in place of applyInPandasWithState. */
  method?: 'flatMapGroupsWithState' | 'mapGroupsWithState';
  skipsInitialKeys?: boolean;
  maxRecords?: number;
  /** How many of a key's frames are read: all by default. */
  readsFrames?: number;
  timeMode: string;
  outputMode: string;
  partitions: number;
  encoding: string;
  keyColumns: [name: string, type: string][];
  /** The watermark's delay, or null for no watermark. */
  delay: string | null;
  checksOutputTime: boolean;
  /** Whether Spark may add no-data batches, as process() does. Otherwise one input file is exactly one batch. */
  noDataBatches: boolean;
  /** Names for deleteIfExists, which comes before the declarations. */
  drops: string[];
  variables: VariableSpec[];
  onInit: Op[];
  onClose: Op[];
  /** For a group function, each script is one update. */
  initial: ScriptedRow[];
  /** For each key, scripts of which a timer takes the one at its expiry modulo their number. */
  onTimer: [key: Wire[], scripts: Op[][]][];
  batches: Batch[];
  /** Options for the state reader, used after the last batch. All state is also read after every batch. */
  reads: Record<string, unknown>[];
}

export interface Query {
  name: string;
  runs: Run[];
  /** We depart from Spark on purpose. An entry of docs/reference/spark-differences.md starts with these words. */
  differs?: string;
}

export const timeoutConfOf = ({ timeMode }: { timeMode: string }) =>
  timeMode === 'None' ? 'NoTimeout' : `${timeMode}Timeout`;

export function runOf(settings: Partial<Run>): Run {
  return {
    timeMode: 'None',
    outputMode: 'Append',
    partitions: 1,
    encoding: 'unsaferow',
    keyColumns: [['k', 'string']],
    delay: null,
    checksOutputTime: false,
    noDataBatches: false,
    drops: [],
    variables: [],
    onInit: [],
    onClose: [],
    initial: [],
    onTimer: [],
    batches: [],
    reads: [],
    ...settings,
  };
}
