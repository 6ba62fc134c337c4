// runners.test.ts puts the imports of a test runner before this.
import { SqlSession } from 'tws-tester/sql';
import { TwsError } from 'tws-tester';

test('values and errors come from DuckDB as those of this realm', async () => {
  const rows = [
    {
      id: 2n ** 60n,
      at: new Date(5),
      bytes: Uint8Array.of(1),
      parts: new Map([['a', [{ n: null, text: 'é' }]]]),
    },
  ];
  const session = new SqlSession();
  session.createOrReplaceTempView('t', rows);
  expect(await session.sql('select * from t where bytes = ?', [rows[0].bytes])).toStrictEqual(rows);

  const error = await session.sql('select nope from t').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TwsError);
  expect(error.message).toMatch(/^\[SQL_ERROR\] Binder Error/);
  session.close();
});
