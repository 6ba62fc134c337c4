import { fileURLToPath } from 'node:url';
import { Duration } from 'luxon';
import { afterAll, describe, expect, test } from 'vitest';
import { StreamTester, transformWithState, TwsError } from 'tws-tester';
import { SqlSession } from 'tws-tester/sql';

const session = new SqlSession();
afterAll(() => session.close());

describe('over state', () => {
  const processor = () => ({
    init(handle) {
      this.last = handle.getValueState('last', 'page string, note string, tags array<string>');
      this.visits = handle.getMapState('visits', 'string', 'long');
    },
    *handleInputRows(user, rows) {
      for (const { page } of rows) {
        this.last.update({ page, note: null, tags: [] });
        this.visits.updateValue(page, (this.visits.getValue(page) ?? 0) + 1);
        yield { user, page };
      }
    },
  });
  const stream = new StreamTester(transformWithState({ processor, groupBy: 'user' }));
  stream.process(
    ['u1 /a', 'u1 /a', 'u1 /b', 'bot /a']
      .map((text) => text.split(' '))
      .map(([user, page]) => ({ user, page })),
  );

  test('a dot reaches into keys and values, and state joins with output', async () => {
    session.createOrReplaceTempView('state', stream.readState({ stateVarName: 'last' }));
    session.createOrReplaceTempView('output', stream.output);
    const text =
      'select value, count(*) as n from state join output on key.user = output.user where key.user <> ? group by 1';
    expect(await session.sql(text, ['bot'])).toEqual([{ value: { page: '/b', note: null, tags: [] }, n: 3 }]);
  });

  test('a map that is not flattened keeps its struct keys', async () => {
    const rows = stream.readState({ stateVarName: 'visits', flattenCollectionTypes: false });
    session.createOrReplaceTempView('state', rows);
    expect(await session.sql('select * from state')).toEqual(rows);
    expect(await session.sql("select map_value[{value: '/a'}].value as n from state order by n")).toEqual([
      { n: 1 },
      { n: 2 },
    ]);
  });

  test('no rows need a schema', async () => {
    expect(() => session.createOrReplaceTempView('state', [])).toThrow(/no rows .* Give a schema/);
    session.createOrReplaceTempView('state', [], 'key struct<user: string>');
    expect(await session.sql('select count(key.user) as n from state')).toEqual([{ n: 0 }]);
  });
});

describe('a view', () => {
  test('is a snapshot, and a query sees the views of the moment of its call', async () => {
    const rows = [{ tags: ['a'], bytes: Uint8Array.of(1) }];
    const parameter = ['p'];
    session.createOrReplaceTempView('t', rows);
    rows[0].tags.push('b');
    rows[0].bytes[0] = 2;
    const first = session.sql('select *, ? as p from t', [parameter]);
    parameter.pop();
    session.createOrReplaceTempView('T', [{ n: 1 }]);
    expect(await Promise.all([first, session.sql('select * from t')])).toEqual([
      [{ tags: ['a'], bytes: Uint8Array.of(1), p: ['p'] }],
      [{ n: 1 }],
    ]);
  });

  test('stays as it was when its replacement does not fit', async () => {
    session.createOrReplaceTempView('t', [{ n: 1 }]);
    expect(() => session.createOrReplaceTempView('t', [{ n: 2 }, { n: 'x' }], 'n int')).toThrow(
      "field n of the row at index 1 is 'x', which does not fit int",
    );
    expect(await session.sql('select * from t')).toEqual([{ n: 1 }]);
  });

  test('that DuckDB cannot hold is never read in part', async () => {
    const own = new SqlSession();
    own.createOrReplaceTempView('t', [{ span: Duration.fromObject({ days: 2 ** 31 }) }]);
    await expect(own.sql('select * from t')).rejects.toThrow('too long for SQL');
    await expect(own.sql('select * from t')).rejects.toThrow('too long for SQL');
    own.createOrReplaceTempView('t', [{ n: 1 }]);
    expect(await own.sql('select * from t')).toEqual([{ n: 1 }]);
    own.close();
  });

  test('belongs to one session', async () => {
    session.createOrReplaceTempView('t', [{ n: 1 }]);
    const other = new SqlSession();
    await expect(other.sql('select * from t')).rejects.toThrow(/Catalog Error/);
    other.close();
  });
});

describe('names and values stay text', () => {
  test.each(['a"; drop table t; --', "it's", 'a.b', 'select', '? $1', 'é\u00a0😀', ' a\nb\\'])(
    '%j',
    async (name) => {
      const rows = [{ [name]: { [name]: name } }];
      const inSql = `"${name.replaceAll('"', '""')}"`;
      session.createOrReplaceTempView(name, rows);
      expect(await session.sql(`select * from ${inSql} v where v.${inSql}.${inSql} = ?`, [name])).toEqual(
        rows,
      );
    },
  );

  test('a column or a field may be called __proto__', async () => {
    session.createOrReplaceTempView('t', JSON.parse('[{ "__proto__": { "__proto__": 1 } }]'));
    expect(JSON.stringify(await session.sql('select * from t'))).toBe('[{"__proto__":{"__proto__":1}}]');
  });

  test.each([
    ['', [{ n: 1 }], /'' cannot be a name/],
    ['t', [{ 'a\0b': 1 }], /cannot be a name/],
    ['t', [{ s: [{ id: 1, ID: 2 }] }], /'id' and 'ID' are one name/],
    [1, [{ n: 1 }], /name must be a string/],
    ['t', 'rows', /must be an array/],
    ['t', [{ n: 1 }, { n: 'a' }], /holds both long/],
  ])('the view %j of %j is refused', (name, rows, message) => {
    expect(() => session.createOrReplaceTempView(name, rows)).toThrow(message);
  });
});

describe('sql()', () => {
  test('takes parameters by position or by name, wherever a literal would do', async () => {
    expect(await session.sql('select $b - $a + $b as n', { a: 1, b: 5 })).toEqual([{ n: 9 }]);
    const text = "select round(1.26::double, ?) as n where date '2026-01-02' > ? and 2 in ? limit ?";
    expect(await session.sql(text, [1, '2026-01-01', [1, 2], 1])).toEqual([{ n: 1.3 }]);
  });

  test.each([
    ['selec 1', undefined, 'SQL_ERROR', /Parser Error/],
    ['select nope from range(1) where 1 = ?', [1], 'SQL_ERROR', /Binder Error.*nope/],
    ["select 'x'::int", undefined, 'SQL_ERROR', /Conversion Error/],
    ['select ?', undefined, 'SQL_ERROR', /parameter/],
    ['select ?', [1, 2], 'SQL_PARAMETER_MISMATCH', /1 in the text, but 2 in the call/],
    ['select $a', { b: 1 }, 'SQL_PARAMETER_MISMATCH', /no parameter \$b/],
    ['select ?', [undefined], 'INVALID_ARGUMENT', /\$1 of sql\(\) must be a value or null/],
    ['select ?', 'bot', 'INVALID_ARGUMENT', /an array for \?/],
    ['select 1\0 where false', undefined, 'INVALID_ARGUMENT', /NUL/],
    [undefined, undefined, 'INVALID_ARGUMENT', /must be a statement/],
    ['select 1 as a, 2 as a', undefined, 'COLUMN_ALREADY_EXISTS', /more than one column 'a'.* AS/],
  ])('%j with %j fails, and the session goes on', async (text, parameters, condition, message) => {
    const error = await session.sql(text, parameters).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TwsError);
    expect(error).toMatchObject({ condition, message: expect.stringMatching(message) });
    expect(await session.sql('select 1 as n')).toEqual([{ n: 1 }]);
  });

  test('gets no extension and reads no file', async () => {
    const text = `select name from duckdb_settings() where value = 'false'
      and name in ('autoinstall_known_extensions', 'autoload_known_extensions', 'enable_external_access')`;
    expect(await session.sql(text)).toHaveLength(3);
    await expect(session.sql('select * from read_text(?)', [fileURLToPath(import.meta.url)])).rejects.toThrow(
      /disabled/,
    );
    await expect(session.sql('load spatial')).rejects.toThrow(/disabled/);
    await expect(session.sql('set enable_external_access = true')).rejects.toThrow(/Cannot/);
  });
});

test('close() lets a started query end, refuses more, and may be repeated', async () => {
  const own = new SqlSession();
  own.createOrReplaceTempView('t', [{ n: 1 }]);
  const started = own.sql('select * from t');
  own.close();
  own.close();
  expect(await started).toEqual([{ n: 1 }]);
  await expect(own.sql('select 1')).rejects.toThrow('after close()');
  expect(() => own.createOrReplaceTempView('t', [{ n: 1 }])).toThrow('after close()');
});
