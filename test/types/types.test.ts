import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile, ROOT } from './compile.js';

test('types are inferred and refused as inference.ts and queries.ts say', () => {
  const paths = ['inference', 'queries'].map((name) => `${ROOT}test/types/${name}.ts`);
  expect(compile(Object.fromEntries(paths.map((path) => [path, readFileSync(path, 'utf8')]))).errors).toBe(
    '',
  );
});

function costOf(columns) {
  const kinds = [
    'long not null',
    'decimal(10, 2)',
    'array<string>',
    'map<string, struct<a: int, b: timestamp>>',
  ];
  const ddl = Array.from(
    { length: columns },
    (_, index) => `column_number_${index} ${kinds[index % 4]}`,
  ).join(', ');
  const { errors, instantiations } = compile({
    [`${ROOT}test/types/wide.ts`]: `
      import type { StatefulProcessorHandle } from 'tws-tester';
      declare const handle: StatefulProcessorHandle;
      const state = handle.getValueState('wide', '${ddl}');
      const value = state.get()!;
      export const first: number = value.column_number_0;
      state.update(value);`,
  });
  expect(errors).toBe('');
  return instantiations;
}

test("the compiler's work grows in step with the columns, and 50 take a fiftieth of its limit at most", () => {
  const [fifty, twoHundred] = [costOf(50), costOf(200)];
  expect(fifty).toBeLessThan(5_000_000 / 50);
  expect(twoHundred / fifty).toBeLessThan(5);
});
