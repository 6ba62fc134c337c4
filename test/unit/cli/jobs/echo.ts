import { transformWithState, type TransformWithStateOptions } from 'tws-tester';

/** A job that emits its input, so that a test can see how a file was read. */
export function echoJob(options: Partial<TransformWithStateOptions> = {}) {
  return transformWithState({
    processor: () => ({ init() {}, handleInputRows: (_key, rows) => rows }),
    groupBy: 'user',
    ...options,
  });
}

export default echoJob();
