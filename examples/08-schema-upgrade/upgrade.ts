import { StreamTester, type Job, type StreamTesterOptions } from 'tws-tester';
import v1 from './job-v1.js';

export { default } from './job.js';

/** The playground starts the job with this: from the checkpoint that the first version left. */
export function startTester<Key, Input, Output>(job: Job<Key, Input, Output>, options: StreamTesterOptions) {
  const old = new StreamTester(v1, { stateEncoding: 'avro' });
  old.batch([
    { shop: 'shop-1', cents: 2_000_000_000 },
    { shop: 'shop-2', cents: 50_000 },
  ]);
  return new StreamTester(job, { ...options, checkpoint: old.checkpoint() });
}
