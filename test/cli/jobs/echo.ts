import { transformWithState } from 'tws-tester';

/** A job that emits its input, so that a test can see how a file was read. */
export function echoJob(options = {}) {
  return transformWithState({
    processor: () => ({ init() {}, handleInputRows: (_key, rows) => rows }),
    groupBy: 'user',
    ...options,
  });
}

export default echoJob();
