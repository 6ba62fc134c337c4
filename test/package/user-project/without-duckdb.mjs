// Run where DuckDB is not installed. Both builds load, and say what is missing once a query needs it.
import console from 'node:console';
import { createRequire } from 'node:module';

for (const { SqlSession } of [
  await import('tws-tester/sql'),
  createRequire(import.meta.url)('tws-tester/sql'),
]) {
  const session = new SqlSession();
  await session.sql('select 1').catch((error) => console.log(error.message));
  session.close();
}
