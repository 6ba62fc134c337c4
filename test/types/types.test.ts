import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile, ROOT } from './compile.js';

test('types are inferred and refused as the files beside this one say', () => {
  const paths = ['inference', 'queries', 'defined'].map((name) => `${ROOT}test/types/${name}.ts`);
  expect(compile(Object.fromEntries(paths.map((path) => [path, readFileSync(path, 'utf8')]))).errors).toBe(
    '',
  );
});

test('a wrong name or type of a variable gets an error of one line, which says what would fit', () => {
  const { errors } = compile({
    [`${ROOT}test/types/wrong.ts`]: `
      import { defineProcessor, TwsTester } from 'tws-tester';
      const tester = new TwsTester(defineProcessor({
        state: { count: { value: 'int' }, pages: { list: 'string' }, tags: { list: 'string' } },
        handleInputRows() {},
      })());
      tester.peekValueState('cuont', 'a');
      tester.peekListState('count', 'a');
      tester.peekMapState('pages', 'a');
      tester.updateValueState('count', 'a', 'one');`,
  });
  expect(
    errors
      .trim()
      .split('\n')
      .map((line) => line.replace(/.*TS\d+: Argument of type /, '')),
  ).toEqual([
    `'"cuont"' is not assignable to parameter of type '"count"'.`,
    expect.stringMatching(
      /^'"count"' is not assignable to parameter of type '("pages" \| "tags"|"tags" \| "pages")'\.$/,
    ),
    `'"pages"' is not assignable to parameter of type '"(there is no map state)"'.`,
    expect.stringMatching(
      /^'(string|"one")' is not assignable to parameter of type '.{0,30}number.{0,30}'\.$/,
    ),
  ]);
});

test('an error names the rows of a processor by their schema', () => {
  const { errors } = compile({
    [`${ROOT}test/types/called.ts`]: `
      import { defineProcessor, transformWithState } from 'tws-tester';
      const idle = defineProcessor({ inputStructType: 'k string', handleInputRows() {} });
      transformWithState({ processor: idle(), groupBy: 'k' });`,
  });
  expect(errors).toContain('InputRow<"k string">');
});

function costOfVariables(count) {
  const names = Array.from({ length: count }, (_, index) => `v${index}`);
  const { errors, instantiations } = compile({
    [`${ROOT}test/types/many.ts`]: `
      import { defineProcessor, TwsTester } from 'tws-tester';
      const tester = new TwsTester(defineProcessor({
        state: { ${names.map((name) => `${name}: { value: '${name} long not null, at timestamp' }`).join()} },
        handleInputRows() { ${names.map((name) => `this.state.${name}.update({ ${name}: 1 });`).join('')} },
      })());
      export const all: number[] = [${names.map((name) => `tester.peekValueState('${name}', 'a')!.${name}`).join()}];`,
  });
  expect(errors).toBe('');
  return instantiations;
}

test("the compiler's work grows in step with the variables, and 10 take a fiftieth of its limit at most", () => {
  const [ten, forty] = [costOfVariables(10), costOfVariables(40)];
  expect(ten).toBeLessThan(5_000_000 / 50);
  expect(forty / ten).toBeLessThan(5);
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
