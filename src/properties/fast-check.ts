export { checkJob, type CheckOptions } from './check-job.js';
export { arbitraryStream, type StreamBatch, type StreamOptions } from './streams.js';
export type { Property } from './trial.js';
export { arbitraryRow, arbitraryValue, type ValueOptions } from './values.js';
