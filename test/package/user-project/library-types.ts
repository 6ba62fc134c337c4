// Only compiled, with the types of neither Node nor a browser.
import * as fc from 'fast-check';
import { transformWithState } from 'tws-tester';
import { arbitraryRow, checkJob } from 'tws-tester/fast-check';

const job = transformWithState({
  processor: () => ({ init() {}, handleInputRows: (_key: string, rows: Iterable<{ n: number }>) => rows }),
  groupBy: 'k',
});
export const nothing: void = checkJob(job, { row: fc.record({ n: fc.nat() }) });
export const rows: fc.Arbitrary<{ n: number | null }> = arbitraryRow('n int');
// @ts-expect-error The column is a number.
export const wrong: fc.Arbitrary<{ n: string }> = arbitraryRow('n int');
