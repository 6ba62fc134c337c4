import { oneOf } from '../support/arguments.js';

const TIME_MODES = ['None', 'ProcessingTime', 'EventTime'] as const;
const OUTPUT_MODES = ['Append', 'Update', 'Complete'] as const;

/** Which clock fires timers. TTL needs `'ProcessingTime'`. */
export type TimeMode = (typeof TIME_MODES)[number];

/** As in Spark, it does not change which rows a processor emits. */
export type OutputMode = (typeof OUTPUT_MODES)[number];

export function toTimeMode(value: unknown = 'None'): TimeMode {
  return oneOf('timeMode', value, TIME_MODES, 'STATEFUL_PROCESSOR_UNKNOWN_TIME_MODE');
}

export function toOutputMode(value: unknown = 'Append'): OutputMode {
  return oneOf('outputMode', value, OUTPUT_MODES, 'STREAMING_OUTPUT_MODE.INVALID');
}
