// Bundles on both hosts, on the first release of PySpark 4.1 and of 4.2.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { askSpark, pythonWith } from '../python.js';
import { HOSTS } from './hosts.js';
import { askJobs } from './live-support.js';
import { ITS_STACK, PROCESSORS, testAgainstTester, THROWING, WITHOUT_PROCESSORS } from './portable-cases.js';

const scratch = mkdtempSync(join(tmpdir(), 'tws-versions-'));
afterAll(() => rmSync(scratch, { recursive: true }));

/** One session serves both hosts. Each answer is an object of the answers by host. */
const askOn = (version) => async (_topic, questions, bundles) => {
  const asked = questions.flatMap((question) => HOSTS.map((host) => ({ ...question, options: { host } })));
  const python = pythonWith(`pyspark==${version}`);
  const { sparkVersion, answers } = await askSpark('portable', asked, bundles, [], python);
  expect(sparkVersion).toBe(version);
  return { answers: questions.map(() => Object.fromEntries(HOSTS.map((host) => [host, answers.shift()]))) };
};

describe.each(['4.1.0', '4.2.0'])('PySpark %s', (version) => {
  const cases = { ...PROCESSORS, ...WITHOUT_PROCESSORS };
  let results;
  beforeAll(async () => {
    results = await askJobs({ ...cases, throwing: THROWING }, scratch, askOn(version));
  }, 1_200_000);

  describe.each(HOSTS)('on the %s host', (host) => {
    testAgainstTester(cases, (name) => results[name][host]);

    test("a job's error reaches the driver with its JavaScript stack", () => {
      expect(results.throwing[host].errors[0]).toMatch(ITS_STACK);
    });
  });
});
