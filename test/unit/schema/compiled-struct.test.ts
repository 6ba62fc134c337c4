import fc from 'fast-check';
import { StructType } from 'tws-tester';
import { expect, onTestFinished, test, vi } from 'vitest';
import { codecFor } from '../../../src/schema/codecs/codec-for.js';
import { structCodec } from '../../../src/schema/codecs/struct.js';
import { throughSchema } from '../../support/harness.js';
import { typedValues, withValue } from './arbitraries.js';

function outcome(codec, value) {
  try {
    return codec.decode(codec.encode(value));
  } catch ({ condition, path, problem }) {
    return { condition, path, problem };
  }
}

test('the compiled codec gives the values and the errors of the general one', () => {
  fc.assert(
    fc.property(withValue(typedValues().struct), fc.jsonValue(), ({ type, value }, stray) => {
      const general = structCodec(
        type,
        type.fields.map((field) => codecFor(field.dataType)),
      );
      const entries = Object.entries(value);
      const variants = [
        value,
        stray,
        Object.fromEntries(entries.toReversed()),
        Object.fromEntries(entries.slice(0, -1)),
        { ...value, extra: 1 },
        Object.create(value),
        ...entries.flatMap(([name]) => [stray, null, undefined].map((part) => ({ ...value, [name]: part }))),
      ];
      for (const variant of variants)
        expect(outcome(codecFor(type), variant)).toEqual(outcome(general, variant));
    }),
    { seed: 5, numRuns: 200 },
  );
});

test.each(['"]; throw 1; //', '\u2028${x}\\', 'constructor', '__proto__'])(
  'a field may be called %j',
  (name) => {
    const row = Object.fromEntries([[name, 1]]);
    expect(Object.entries(throughSchema(new StructType().add(name, 'int'), row))).toEqual([[name, 1]]);
  },
);

test('structs work where code cannot be made from text', () => {
  const refuse = vi.fn(function () {
    throw new EvalError('Refused');
  });
  vi.stubGlobal('Function', refuse);
  onTestFinished(() => vi.unstubAllGlobals());
  expect(throughSchema(new StructType().add('n', 'int'), { n: 1n })).toEqual({ n: 1 });
  expect(refuse).toHaveBeenCalled();
});
