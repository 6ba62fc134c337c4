// Jobs with the kinds of bug that people report against Spark, Flink and Kafka Streams, each with a corrected twin.
// The set is model-written. It was written without sight of checkJob's code, and before checkJob was run on it,
// so do not change a job or its options to suit the finder. witnesses.test.ts shows that each bug is real.
import { batchBugs } from './batches.js';
import { eventTimeBugs } from './event-time.js';
import { queryBugs } from './queries.js';
import type { ReportedBug } from './reported-bug.js';
import { stateMachineBugs } from './state-machines.js';
import { timerBugs } from './timers.js';
import { valueBugs } from './values.js';

export const reportedBugs: ReportedBug[] = [
  ...stateMachineBugs,
  ...timerBugs,
  ...eventTimeBugs,
  ...batchBugs,
  ...valueBugs,
  ...queryBugs,
];
