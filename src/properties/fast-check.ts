export { checkJob, type CheckJobOptions } from './check-job.js';
export { arbitraryStream, type StreamBatch, type ArbitraryStreamOptions } from './streams.js';
export type { Compare } from './results.js';
export type { JobProperty } from './trial.js';
export { arbitraryRow, arbitraryValue, type ArbitraryValueOptions } from './values.js';
