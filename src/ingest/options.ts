export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'excel'] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type TimeUnit = (typeof TIME_UNITS)[number];

/** The flags that settle what a file leaves open. */
export interface ReadingOptions {
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
  readonly timeUnit?: TimeUnit;
}
