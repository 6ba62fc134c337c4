export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'excel'] as const;
export const MODES = ['failfast', 'dropmalformed'] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type TimeUnit = (typeof TIME_UNITS)[number];
export type Mode = (typeof MODES)[number];

export interface TimeUnitRule {
  /** Undefined for all columns that have no rule of their own. */
  readonly column?: string;
  readonly unit: TimeUnit;
}

/** The flags that settle what a file leaves open. */
export interface ReadingOptions {
  readonly mode?: Mode;
  readonly verbatim?: boolean;
  /** False if CSV starts with its first row. */
  readonly header?: boolean;
  /** Whether each line is the value of a source's one string column. By default, a file's first line decides. */
  readonly wholeLines?: boolean;
  readonly escape?: string;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** Of two rules for the same columns, the later one counts. */
  readonly timeUnit?: readonly TimeUnitRule[];
}
