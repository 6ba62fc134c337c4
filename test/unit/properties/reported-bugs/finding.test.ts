import { expect, test } from 'vitest';
import { checkJob } from 'tws-tester/fast-check';
import { errorOf } from '../../../support/harness.js';
import { reportedBugs } from './index.js';

// Values are small unless the user says otherwise, and no count of small values outgrows an int.
const NEEDS = { 'a total of bytes outgrows its int': { extremes: true } };

// npm run bench:bugs does the same over several seeds, adds no option, and searches the twins too.
test.each(reportedBugs)(
  '$name: it is found, on an input that its twin passes',
  ({ name, job, options: own }) => {
    const options = { ...own, ...NEEDS[name], seed: 1, onWarning() {} };
    const { condition, batches } = errorOf(() => checkJob(job(true), options));
    expect(condition).toBe('PROPERTY_FAILED');
    expect(() => checkJob(job(false), { ...options, batches })).not.toThrow();
  },
);
