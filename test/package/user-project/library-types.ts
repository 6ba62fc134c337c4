// Only compiled, with the types of neither Node nor a browser.
import * as fc from 'fast-check';
import { transformWithState } from 'tws-tester';
import { arbitraryRow, checkJob } from 'tws-tester/fast-check';
import { SqlSession } from 'tws-tester/sql';

const job = transformWithState({
  processor: () => ({ init() {}, handleInputRows: (_key: string, rows: Iterable<{ n: number }>) => rows }),
  groupBy: 'k',
});
export const nothing: void = checkJob(job, { row: fc.record({ n: fc.nat() }) });
export const rows: fc.Arbitrary<{ n: number | null }> = arbitraryRow('n int');
// @ts-expect-error The column is a number.
export const wrong: fc.Arbitrary<{ n: string }> = arbitraryRow('n int');

const session = new SqlSession();
session.createOrReplaceTempView('rows', [{ n: 1 }]);
session.createOrReplaceTempView('frame', { n: [1] }, 'n int');
export const counts: Promise<{ n: number }[]> = session.sql<{ n: number }>('select ? as n', [1]);
// @ts-expect-error Parameters come in an array or an object.
session.sql('select ?', 1);
