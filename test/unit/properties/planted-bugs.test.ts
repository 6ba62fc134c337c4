import { describe, expect, test } from 'vitest';
import { checkJob } from 'tws-tester/fast-check';
import { errorOf } from '../../support/harness.js';
import { plantedBugs } from './planted-bugs.js';

// npm run bench:bugs does the same at full length, over several seeds.
describe.each(plantedBugs)('$name', ({ check, options, job }) => {
  test('is found, shrunk to five rows or fewer, and has a test that fails when pasted', () => {
    const { message } = errorOf(() => checkJob(job(true), { ...options, seed: 1 }));
    expect(message).toContain(`The property '${check}' failed`);
    expect(Number(/Input, (\d+) row/.exec(message)[1])).toBeLessThanOrEqual(5);

    // The reference function leans on helpers, which would be in scope where it is pasted.
    const checkWithHelpers = (subject, pasted) =>
      checkJob(subject, { ...pasted, ...(pasted.reference && { reference: options.reference }) });
    const pasted = new Function('test', 'checkJob', 'job', message.slice(message.indexOf("test('")));
    const run = (subject) => pasted((_name, body) => body(), checkWithHelpers, subject);
    expect(() => run(job(true))).toThrow(`The property '${check}' failed`);
    expect(() => run(job(false))).not.toThrow();
  });

  test('is not found in its corrected twin', () => {
    expect(() => checkJob(job(false), { ...options, seed: 1, numRuns: 10, onWarning() {} })).not.toThrow();
  });
});
