import { describe, expect, test } from 'vitest';
import { mapGroupsWithState, readStream, StreamTester, transformWithState, withBigInt } from 'tws-tester';
import { at, CLICK, click, sessionOptions, source } from '../../../support/click-query.js';
import { echo, expectError } from '../../../support/harness.js';

const run = (job, rows) => new StreamTester(job).batch(rows);
const numbers = readStream('k string, n int');

describe('steps without state', () => {
  test('each gives a new stream, and leaves the one before it as it was', () => {
    const job = numbers
      .flatMap(({ k, n }) => Array.from({ length: n }, (_, index) => ({ k, n: index })), 'k string, n int')
      .filter(({ n }) => n > 0)
      .withColumn('n', 'double', ({ n }) => n / 2)
      .withColumn('__proto__', 'string', ({ k }) => (k === 'a' ? 'first' : undefined))
      .select(['__proto__', 'n']);
    expect(job.schema.simpleString()).toBe('struct<__proto__:string,n:double>');
    const rows = [
      { k: 'a', n: 3 },
      { k: 'b', n: 2 },
      { k: 'c', n: 0 },
    ];
    expect(run(job, rows).map(Object.entries)).toEqual(
      [
        ['first', 0.5],
        ['first', 1],
        [null, 0.5],
      ].map(([text, n]) => [
        ['__proto__', text],
        ['n', n],
      ]),
    );
    expect(run(numbers, rows)).toEqual(rows);
  });

  test('what a function returns is checked and converted', () => {
    const stamp = numbers.map(({ n }) => ({ ts: n }), 'ts timestamp, note string');
    expect(run(stamp, [{ n: 5 }])).toEqual([{ ts: new Date(5), note: null }]);
    const rows = [{ k: 'a', n: 1 }];
    expectError(
      () =>
        run(
          numbers.map(() => ({ m: 1 }), 'n int'),
          rows,
        ),
      'FIELD_NOT_FOUND',
      'map() returned',
      "'m'",
    );
    expectError(
      () =>
        run(
          numbers.flatMap((row) => row, 'n int'),
          rows,
        ),
      'UDF_RETURN_TYPE',
      'flatMap()',
    );
    expectError(
      () =>
        run(
          numbers.withColumn('m', 'int', ({ k }) => k),
          rows,
        ),
      'FIELD_DATA_TYPE_UNACCEPTABLE',
      "withColumn('m')",
    );
    expectError(
      () =>
        run(
          numbers.filter(() => Promise.resolve(false)),
          rows,
        ),
      'ASYNC_HANDLER',
    );
  });

  test('a union matches columns by name, and widens numbers', () => {
    const [a, b] = [
      readStream('k string, n int', { name: 'a' }),
      readStream('n long, k string', { name: 'b' }),
    ];
    const output = run(a.union(b), { b: [{ n: 2 ** 40, k: 'y' }], a: [{ k: 'x', n: 1 }] });
    expect(JSON.stringify(output)).toBe(`[{"k":"x","n":1},{"k":"y","n":${2 ** 40}}]`);
  });

  test('a source that is read twice is one source', () => {
    expect(
      run(numbers.union(numbers.filter(({ n }) => n > 1)), [{ n: 1 }, { n: 2 }]).map(({ n }) => n),
    ).toEqual([1, 2, 2]);
  });
});

describe('mistakes are refused when the step is added', () => {
  const nested = readStream('user struct<id: long>, ts timestamp');
  const grouped = numbers.groupBy('k');
  test.each([
    [() => numbers.select(['m']), 'UNRESOLVED_COLUMN.WITH_SUGGESTION', "Known columns: 'k', 'n'"],
    [
      () => nested.groupBy('user.id'),
      'UNRESOLVED_COLUMN.WITH_SUGGESTION',
      ".withColumn('user_id', 'bigint', (row) => row.user?.id)",
    ],
    [
      () => nested.groupBy().agg({ top: 'max(user.id)' }),
      'UNRESOLVED_COLUMN.WITH_SUGGESTION',
      '.withColumn(',
    ],
    [
      () => run(transformWithState({ processor: () => echo, groupBy: 'a.b' }), [{ a: { b: 1 } }]),
      'UNSUPPORTED_DATATYPE',
      'row.a?.b',
    ],
    [() => numbers.groupBy('k', 'n'), 'INVALID_ARGUMENT', "groupBy(['k', 'n'])"],
    [() => numbers.dropDuplicates('k', 'n'), 'INVALID_ARGUMENT', 'as one array'],
    [() => grouped.agg({ m: 'median(n)' }), 'INVALID_ARGUMENT', 'count, sum, min, max or avg'],
    [() => grouped.agg({ m: 'sum(k)' }), 'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', 'withColumn()'],
    [() => grouped.agg({ k: 'count(*)' }), 'COLUMN_ALREADY_EXISTS', "'k'"],
    [
      () => nested.groupBy().window('ts', '1 day', { slide: 1 }),
      'INVALID_ARGUMENT',
      '100000 windows at most',
    ],
    [() => nested.groupBy().window('ts', '1 month'), 'INVALID_ARGUMENT', 'months differ'],
    [() => grouped.transformWithState({ processor: () => echo }), 'INVALID_ARGUMENT', 'outputStructType'],
    [() => grouped.transformWithState({ ...sessionOptions, groupBy: 'k' }), 'UNKNOWN_OPTION', 'groupBy'],
    [() => numbers.union(readStream('k string, n int')), 'INVALID_SOURCE_NAME', "{ name: 'clicks' }"],
    [() => source('a').union(readStream('k int', { name: 'a' })), 'INVALID_SOURCE_NAME', "both called 'a'"],
    [
      () => source('a').union(source('b').select(['id'])),
      'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES',
      "the second 'user', 'ts'",
    ],
    [
      () =>
        source('a')
          .map((row) => row, CLICK)
          .dropDuplicatesWithinWatermark(),
      'UNSUPPORTED_OPERATION',
      'lost at map()',
    ],
    [() => new StreamTester(grouped), 'INVALID_ARGUMENT', 'add an operator'],
  ])('case %#', expectError);
});

describe('aggregates', () => {
  const total = (schema, values, aggregates) =>
    run(
      readStream(schema).groupBy().agg(aggregates).outputMode('Complete'),
      values.map((v) => ({ v })),
    )[0];

  test('longs stay exact, or say why they cannot', () => {
    const values = [2 ** 53 - 1, 2];
    expect(total(withBigInt('v long'), values, { sum: 'sum(v)' })).toEqual({ sum: 2n ** 53n + 1n });
    expectError(
      () => total('v long', values, { sum: 'sum(v)' }),
      'LONG_EXCEEDS_SAFE_INTEGER',
      'sum(v)',
      'withBigInt',
    );
    expectError(
      () => total(withBigInt('v long'), [2n ** 62n, 2n ** 62n], { sum: 'sum(v)' }),
      'ARITHMETIC_OVERFLOW',
    );
  });

  test('a row counts in each sliding window that holds its time', () => {
    const job = source('a')
      .groupBy()
      .window('ts', '10 minutes', { slide: '4 minutes' })
      .agg({ n: 'count(*)' });
    const starts = run(job.outputMode('Update'), [click('u', 1, 12)]).map(({ window }) => window.start);
    expect(starts).toEqual([at(4), at(8), at(12)]);
  });
});

describe('group functions on rows', () => {
  const counting = {
    stateStructType: 'long',
    outputStructType: 'k string, n int',
    func(k, rows, state) {
      state.update((state.getOption() ?? 0) + [...rows].length);
      return { k, n: state.get() };
    },
  };
  const emitting = (outputMode) => ({ ...counting, outputMode, func: (...args) => [counting.func(...args)] });
  const twice = (first, second) =>
    numbers.groupBy('k').flatMapGroupsWithState(first).groupBy('k').flatMapGroupsWithState(second);

  test('mapGroupsWithState emits one row for each call, in both forms', () => {
    const long = numbers.groupBy('k').mapGroupsWithState(counting).outputMode('Update');
    for (const job of [long, mapGroupsWithState({ ...counting, groupBy: 'k' })])
      expect(run(job, [{ k: 'a' }, { k: 'b' }, { k: 'a' }])).toEqual([
        { k: 'a', n: 2 },
        { k: 'b', n: 1 },
      ]);
    const silent = mapGroupsWithState({ ...counting, groupBy: 'k', func() {} });
    expectError(() => run(silent, [{ k: 'a' }]), 'UDF_RETURN_TYPE', 'exactly one row');
  });

  test('two may follow each other in Append mode alone', () => {
    expect(run(twice(emitting('Append'), emitting('Append')), [{ k: 'a' }, { k: 'a' }])).toEqual([
      { k: 'a', n: 1 },
    ]);
    const updating = twice(emitting('Update'), emitting('Update')).outputMode('Update');
    expectError(() => new StreamTester(updating), 'UNSUPPORTED_OPERATION', 'a second group function');
  });

  test("its mode has to be the query's", () => {
    const job = numbers.groupBy('k').mapGroupsWithState(counting);
    expectError(() => new StreamTester(job), 'UNSUPPORTED_OPERATION', ".outputMode('Update')");
  });
});
