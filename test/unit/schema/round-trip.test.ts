import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataType, Row } from 'tws-tester';
import { harness, throughSchema } from '../../support/harness.js';
import { typedValues, withValue } from './arbitraries.js';

const check = (arbitrary, predicate) =>
  fc.assert(fc.property(arbitrary, predicate), { seed: 7, numRuns: 500 });

test('a type survives JSON', () => {
  check(typedValues().any, ({ type }) => {
    expect(DataType.fromJson(type.json()).jsonValue()).toEqual(type.jsonValue());
    expect(DataType.fromJson(type.jsonValue()).equals(type)).toBe(true);
  });
});

test('a struct survives DDL', () => {
  check(typedValues({ ddlOnly: true }).struct, ({ type }) => {
    expect(DataType.fromDDL(type.toDDL()).jsonValue()).toEqual(type.jsonValue());
  });
});

test('a row survives its schema, and equals itself as a Row', () => {
  check(withValue(typedValues().struct), ({ type, value }) => {
    const copy = throughSchema(type, value);
    expect(copy).toEqual(value);
    expect(new Row(copy).equals(new Row(value))).toBe(true);
  });
});

test('a value survives each kind of state, and is found again as a map key', () => {
  check(withValue(typedValues({ forState: true }).any), ({ type, value }) => {
    const { tester, run } = harness((handle) => [
      handle.getValueState('value', type),
      handle.getListState('list', type),
      handle.getMapState('map', type, type),
    ]);
    run('k', ([single, list, map]) => [
      single.update(value),
      list.appendValue(value),
      map.updateValue(value, value),
    ]);
    expect(tester.peekValueState('value', 'k')).toEqual(value);
    expect(tester.peekListState('list', 'k')).toEqual([value]);
    expect(run('k', ([, , map]) => map.getValue([...map.keys()][0]))).toEqual(value);
  });
});
