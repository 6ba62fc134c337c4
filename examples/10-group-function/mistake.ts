import { applyInPandasWithState } from 'tws-tester';
import { query, summarize } from './job.js';

// The mistake: any frame after the first is never read.
export const firstFrameOnly: typeof summarize = (sensor, [first], state) =>
  summarize(sensor, first ? [first] : [], state);

// Frames are cut at two rows here, as a busy day cuts them at 10,000.
export default applyInPandasWithState({ ...query, func: firstFrameOnly, maxRecordsPerBatch: 2 });
