import type { StateEncoding } from '../state/evolution/schema-change.js';

export const FORMATS = ['table', 'jsonl', 'csv'] as const;
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'excel'] as const;

export type Format = (typeof FORMATS)[number];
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

export interface RunOptions extends ReadingOptions {
  readonly format: Format;
  readonly batchSize: number;
  readonly timeZone: string;
  readonly processingTimeColumn?: string;
  readonly checkpoint?: string;
  readonly timeline?: string;
  readonly partitions?: number;
  readonly stateEncoding?: StateEncoding;
  readonly engine: 'tester' | 'spark';
  readonly python?: string;
}

export interface BundleOptions {
  readonly out: string;
  readonly name?: string;
}
