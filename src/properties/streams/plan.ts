// A stream before it is run. Its times are relative to what the job has done by then, so they stay on the job's
// boundaries when rows are added or taken out.
import type { Drawn, Fields } from './drawn.js';
import type { RowSource } from './row-source.js';

/** The ways to place a row in event time. Random streams use the first ten. */
export const EVENT_WAYS = [
  'same',
  'justAfter',
  'justBefore',
  'halfAhead',
  'halfBack',
  'ahead',
  'onExpiry',
  'releasesExpiry',
  'onWatermark',
  'onLateWatermark',
  'leap',
  'oldestOnTime',
  'behindWatermark',
  'afterOwnKey',
  'onWindowEdge',
  'back',
  'smallStep',
] as const;

/** The ways to move processing time. Some come twice, so that random streams take them more often. */
export const CLOCK_WAYS = [
  'same',
  'justAfter',
  'onExpiryOrAhead',
  'onExpiryOrTwiceAhead',
  'onExpiry',
  'onExpiry',
  'ahead',
  'twiceAhead',
  'halfAhead',
  'halfAhead',
  'leap',
  'onWindowEdge',
  'smallStep',
] as const;

export type EventWay = (typeof EVENT_WAYS)[number];
export type ClockWay = (typeof CLOCK_WAYS)[number];

export interface TimePlan<Way> {
  readonly way: Way;
  /** Which of the job's expiries or lengths of time it goes by. */
  readonly pick: number;
  /** In milliseconds. */
  readonly offset: number;
}

export interface RowPlan {
  readonly made: { readonly source: RowSource; readonly fields: Drawn<Fields> };
  readonly key: number;
  readonly time: TimePlan<EventWay>;
}

export interface BatchPlan {
  readonly rows: readonly RowPlan[];
  readonly clock: TimePlan<ClockWay>;
}

export interface StreamPlan {
  readonly batches: readonly BatchPlan[];
  /** Where the clocks start. By default that is near 0. */
  readonly start?: { readonly eventTime: number; readonly processingTime: number };
  /** Lengths of time to go by, besides those that the run shows. */
  readonly scales?: readonly number[];
}

export const FIRST_EVENT_TIME = 1000;

export const NO_MOVE = { way: 'same', pick: 0, offset: 0 } as const;
