import fc from 'fast-check';
import { DataType } from 'tws-tester';
import { expect, test } from 'vitest';
import { codecFor } from '../../../src/schema/codecs/codec-for.js';
import { fromWire, toWire } from '../../../src/bridge/wire.js';
import { typedValues, withValue } from '../schema/arbitraries.js';

test('a value of any type that Spark can store survives the wire as JSON text', () => {
  fc.assert(
    fc.property(withValue(typedValues({ forState: true }).any), ({ type, value }) => {
      const codec = codecFor(type);
      const text = JSON.stringify(toWire(type, codec.encode(value)));
      expect(codec.decode(fromWire(type, JSON.parse(text)))).toEqual(value);
    }),
    { seed: 11, numRuns: 500 },
  );
});

test.each([
  ['double', '-Infinity', -Infinity],
  ['float', 0.1, Math.fround(0.1)],
  ['long', '12', 12],
  ['decimal(12,8)', '1E-8', '0.00000001'],
  ['timestamp_ntz', '2026-01-02 03:04:05', '2026-01-02T03:04:05'],
])("a %s is read in Spark's spelling %j", (ddl, wire, value) => {
  const type = DataType.fromDDL(ddl);
  expect(codecFor(type).decode(fromWire(type, wire))).toEqual(value);
});
