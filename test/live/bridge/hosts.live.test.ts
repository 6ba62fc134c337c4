// A short job on each host, and what happens between the two. CI runs this; jobs.live.test.ts goes further.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { HOSTS } from './hosts.js';
import { askJobs, comparable, outputInTester } from './live-support.js';

const scratch = mkdtempSync(join(tmpdir(), 'tws-hosts-'));
const row = (k, n) => ({ k, n, ts: new Date(0) });
const batches = [[row('a', 1), row('b', 2), row('a', 3)], [row('a', 4)]];
const otherThan = (host) => HOSTS.find((each) => each !== host);

const caseOf = (job, host, more = {}) => ({
  modules: [job],
  rowType: 'k string, n int, ts timestamp',
  batches,
  options: { host },
  ...more,
});
/** Two batches on one host, and then one on the other. */
const switching = (host) =>
  caseOf('typed', host, {
    batches: [...batches, [row('a', 5)]],
    upgrade: { batch: 2, modules: ['typed'], options: { host: otherThan(host) } },
  });

let results;
beforeAll(async () => {
  const cases = {
    python: switching('python'),
    jvm: switching('jvm'),
    groupsOnJvm: caseOf('two_group_functions', 'jvm'),
    groupsOnPython: caseOf('two_group_functions', 'python'),
    misspelt: caseOf('typed', 'scala'),
  };
  results = await askJobs(cases, scratch);
});
afterAll(() => rmSync(scratch, { recursive: true }));

test.each(HOSTS)('a processor gives the rows of the tester on the %s host', (host) => {
  const itsColumns = batches.map((rows) => rows.map(({ k, n }) => ({ k, n })));
  expect(results[host].output.map(comparable)).toEqual(outputInTester('typed', itsColumns));
});

test.each(HOSTS)('a checkpoint of the %s host is refused on the other, with the host to use', (host) => {
  const [error] = results[host].errors;
  const [, found] = /Stateful operators in the metadata: .*?OperatorName: (\w+)/.exec(error) ?? [
    error,
    error,
  ];
  expect(error).toMatch(new RegExp(`A checkpoint of ${found} or \\w+ needs host="${host}"`));
});

test('two group functions run on the JVM, and the Python host says so', () => {
  expect(results.groupsOnJvm.errors).toEqual([]);
  expect(results.groupsOnJvm.output.map(comparable)).toEqual(outputInTester('two_group_functions', batches));
  expect(results.groupsOnPython.errors[0]).toMatch(/^ValueError: This job needs apply\(frame, host="jvm"\)/);
});

test('a host that does not exist is refused', () => {
  expect(results.misspelt.errors).toEqual([
    `ValueError: host is "python" or "jvm", but it was given as 'scala'.`,
  ]);
});
