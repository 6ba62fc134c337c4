import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readStream } from 'tws-tester';
import { arbitraryStream, checkJob } from 'tws-tester/fast-check';
import {
  CLICK,
  fromMessages,
  hourlySessions,
  message,
  sessionOptions,
  source,
} from '../../support/click-query.js';
import { errorOf, expectError } from '../../support/harness.js';

const QUICK = { seed: 1, numRuns: 25 };
const both = source('a').union(source('b'));

test('a correct chain of operators has the default properties, and drains', () => {
  const properties = ['deterministic', 'restart-safe', 'keys-isolated', 'drains'];
  expect(() => checkJob(hourlySessions(readStream(CLICK)), { ...QUICK, properties })).not.toThrow();
  const row = fc.tuple(fc.constantFrom('u1', 'u2'), fc.nat(5), fc.nat(90)).map((parts) => message(...parts));
  expect(() => checkJob(fromMessages, { ...QUICK, properties, row })).not.toThrow();
});

test("a field that is used as state is found, though a window mixes the keys' output", () => {
  const processor = () => ({
    seen: 0,
    init() {},
    *handleInputRows(user, rows) {
      for (const { ts } of rows) yield { user, pages: ++this.seen, end: ts };
    },
  });
  const job = both
    .groupBy('user')
    .transformWithState({ ...sessionOptions, processor })
    .groupBy()
    .window('end', 10)
    .agg({ n: 'sum(pages)' });
  const { message } = errorOf(() => checkJob(job, QUICK));
  expect(message).toMatch(
    /of operator 1 \(transformWithState\) depends on other keys' rows[^]*Input, 2 rows/,
  );
  const pasted = message.slice(message.indexOf('checkJob(job'), -'});'.length);
  expect(pasted).toContain('a: [');
  expect(() => new Function('checkJob', 'job', pasted)(checkJob, job)).toThrow("'keys-isolated' failed");
});

test('a dedupe that never evicts does not drain', () => {
  const check = () => checkJob(source('a').dropDuplicates('id'), { ...QUICK, properties: ['drains'] });
  expectError(check, 'PROPERTY_FAILED', "state 'seen'", 'Input, 1 row');
});

test('a reference gets the rows of each source that were not late, and sees the steps after the last operator', () => {
  const counts = both
    .map((row) => row, CLICK)
    .groupBy('user')
    .agg({ n: 'count(*)' })
    .outputMode('Update');
  const countsOf = ({ a, b }) =>
    [...new Set([...a, ...b].map(({ user }) => user))].map(
      (user) => [...a, ...b].filter((row) => row.user === user).length,
    );
  const reference = (rows) => countsOf(rows).map((n) => ({ n }));
  const options = { ...QUICK, properties: [], compare: 'lastPerKey', reference };
  expect(() => checkJob(counts.select('n'), options)).not.toThrow();

  const distinct = {
    ...QUICK,
    properties: [],
    reference: ({ a, b }) =>
      [...new Set([...a, ...b].map(({ ts }) => +ts))].map((ms) => ({ ts: new Date(ms) })),
  };
  expect(() => checkJob(both.select('ts').dropDuplicates(), distinct)).not.toThrow();
  expect(() => checkJob(both.select('ts'), distinct)).toThrow("'reference' failed");
});

test('each source may have its own arbitrary', () => {
  const streams = arbitraryStream(both, { row: { b: fc.constant({ user: 'only', id: 7 }) } });
  const rows = fc
    .sample(streams, { seed: 1, numRuns: 10 })
    .flatMap((stream) => stream.map((batch) => batch.rows));
  expect(new Set(rows.flatMap(({ b }) => b.map(({ id }) => id)))).toEqual(new Set([7]));
  expect(new Set(rows.flatMap(({ a }) => a.map(({ id }) => id))).size).toBeGreaterThan(1);
  expectError(() => arbitraryStream(both, { row: { c: fc.constant({}) } }), 'UNKNOWN_OPTION', "'a', 'b'");
});
