import { expect, test } from 'vitest';
import { ArrayType, DataType, MapType, StructField, StructType, withBigInt } from 'tws-tester';
import { errorOf, expectError, nested, throughSchema } from '../../support/harness.js';

test('a struct built in code equals the same in DDL, and add leaves the original alone', () => {
  const first = new StructType([new StructField('id', 'long', false)]);
  const built = first
    .add('tags', new ArrayType('string'))
    .add(new StructField('m', new MapType('int', 'date'), true, { comment: 'x' }));
  expect(
    built.equals(DataType.fromDDL("id bigint not null, tags array<string>, m map<int, date> comment 'x'")),
  ).toBe(true);
  expect(built.equals(first)).toBe(false);
  expect(first.fieldNames()).toEqual(['id']);
  expect(built.field('tags').dataType).toBeInstanceOf(ArrayType);
  expect(built).not.toBeInstanceOf(ArrayType);
  expectError(() => built.field('tag'), 'FIELD_NOT_FOUND', "'id', 'tags', 'm'");
});

test('the opt-in to bigint is invisible to Spark, and can be made for one column', () => {
  const schema = new StructType().add('id', withBigInt('long')).add('n', 'long');
  expect(schema.toDDL()).toBe('id BIGINT,n BIGINT');
  expect(throughSchema(schema, { id: 1, n: 1 })).toEqual({ id: 1n, n: 1 });
});

test('a DDL error points at its position', () => {
  const { message } = errorOf(() => DataType.fromDDL('id long,\nseen timestmap, n int'));
  expect(message).toContain('line 2, position 6');
  expect(message).toContain('\n  seen timestmap, n int\n       ^');
});

test('JSON may leave out nullability and metadata', () => {
  const type = StructType.fromJson({ type: 'struct', fields: [{ name: 'a', type: 'decimal' }] });
  expect(type.toDDL()).toBe('a DECIMAL(10,0)');
});

test.each([
  ['"int"', "'int' at $."],
  ['{"type":', 'not valid JSON'],
  [{ type: 'list' }, '$.type'],
  [{ type: 'array' }, '$.elementType'],
  [{ type: 'struct', fields: [{ name: 'a', type: 'long', nulable: false }] }, "'nulable' at $.fields[0]"],
  [{ type: 'struct', fields: [{ name: 'a', type: 'long', nullable: 'no' }] }, '$.fields[0].nullable'],
])('the JSON %j is refused', (json, phrase) => {
  expectError(() => DataType.fromJson(json), 'INVALID_JSON_DATA_TYPE', phrase);
});

test('bad arguments are refused', () => {
  for (const misuse of [
    () => StructType.fromDDL('long'),
    () => DataType.fromDDL(undefined),
    () => new StructType([{ name: 'a' }]),
    () => new StructField('a'),
    () => new StructField('a', 'int', 'no'),
  ]) {
    expectError(misuse, 'INVALID_ARGUMENT');
  }
});

test('100 levels work, and more are refused however the schema is given', () => {
  const ddl = (depth) => nested(depth, (inner) => `array<${inner}>`, 'int');
  const deep = { a: nested(99, (inner) => [inner], 1) };
  expect(throughSchema(`a ${ddl(99)}`, deep)).toEqual(deep);
  expect(DataType.fromJson(DataType.fromDDL(ddl(100)).json()).simpleString()).toBe(ddl(100));
  for (const depth of [101, 50_000]) {
    expectError(() => DataType.fromDDL(ddl(depth)), 'NESTING_TOO_DEEP');
    expectError(() => nested(depth, (inner) => new ArrayType(inner), 'int'), 'NESTING_TOO_DEEP');
    expectError(
      () => DataType.fromJson(nested(depth, (elementType) => ({ type: 'array', elementType }), 'long')),
      'NESTING_TOO_DEEP',
    );
  }
  const cyclic = { type: 'array' };
  cyclic.elementType = cyclic;
  expectError(() => DataType.fromJson(cyclic), 'CYCLIC_VALUE');
  expectError(() => new StructField('a', 'int', true, cyclic), 'CYCLIC_VALUE');
});
