// A run as plain data, ready to draw. It survives structuredClone. All times are in epoch ms.

export interface Picture {
  /** Oldest first. The last is the one that has not run yet. */
  batches: Batch[];
  /** One for each stateful operator, in running order. */
  panels: Panel[];
  /** The names of the query's sources. One without a name is `''`. */
  sources: string[];
  /** The query's `withWatermark` steps. */
  watermarks: { source: string; delayMs: number }[];
}

/** Its clocks are those that its handlers saw. */
export interface Batch {
  id: number;
  processingTime: number;
  watermark: number;
  lateWatermark: number;
  /** For each of the picture's `watermarks`, where its rows alone would have put the watermark. */
  ownWatermarks: number[];
}

/** What runs from left to right. Under `'batches'` there is no clock, so each key gets a column. */
export type Axis = 'eventTime' | 'processingTime' | 'batches';

export interface Panel {
  /** Spark's id. */
  operator: number;
  method: string;
  axis: Axis;
  hasWatermark: boolean;
  dropsLateRows: boolean;
  /** Whether its windows overlap. A row then counts once for each, and the counts of rows are upper bounds. */
  sharesRows: boolean;
  /** Labels, the most notable first. */
  keys: string[];
  /** With those that `keys` has no room for. */
  keyCount: number;
  /** In the order in which they happened. */
  lines: Line[];
  spans: Span[];
  /** By batch id, over all keys. */
  totals: Record<number, Totals>;
  /** By batch id, a sample of the rows of the keys that `keys` has no room for. */
  crowd: Record<number, Tick[]>;
}

export interface Totals {
  rows: number;
  late: number;
  emitted: number;
}

/** What happened to one key in one batch: either its rows, or what came due for it at one time. */
export interface Line extends Totals {
  batch: number;
  /** An index of the panel's `keys`, or `NO_KEY`. */
  key: number;
  due?: number;
  /** The first few of its `rows` and of those `emitted`. */
  marks: RowMark[];
  output: Cells[];
  /** The key's state afterwards, under the axis `'batches'`. */
  state?: string;
  /** How many timers and the like began here that `spans` has no room for. */
  moreSpans: number;
}

export function emptyLine(batch: number, key: number, due?: number): Line {
  return { batch, key, due, rows: 0, late: 0, emitted: 0, marks: [], output: [], moreSpans: 0 };
}

/** The key of rows that a step dropped before any operator. */
export const NO_KEY = -1;

/** A row, as the name and the text of each column. */
export type Cells = [name: string, text: string][];

export interface RowPlace {
  source: string;
  batch: number;
  index: number;
}

export interface Tick {
  /** Null if it has none. */
  time: number | null;
  /** Why it was dropped, if it was. */
  fate?: 'late' | 'duplicate' | 'filtered';
}

export interface RowMark extends Tick {
  text: string;
  /** The input row that it came from, if rows were followed. */
  place?: RowPlace;
}

/** Something that waits for a time. `kept` is what Spark's own operators hold, and `state` what has no end in time. */
export interface Span {
  kind: 'timer' | 'ttl' | 'window' | 'kept' | 'state';
  key: number;
  /** When it is due, and where a window starts. */
  time: number;
  start?: number;
  /** The variable of a TTL. */
  name?: string;
  /** Indexes of the panel's `lines`. Without `from` it is older than the history, and without `to` still pending. */
  from?: number;
  to?: number;
  /** Whether it ended because its time had come. */
  cameDue?: boolean;
}
