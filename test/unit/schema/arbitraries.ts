// Generated types, each with an arbitrary for values in the form in which they are read back.
import fc from 'fast-check';
import { Duration } from 'luxon';
import { ArrayType, DataType, MapType, StructField, StructType, withBigInt } from 'tws-tester';

const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.constantFrom('__proto__', 'constructor', 'a`b', "\\'", '0', '\0'),
);
const instant = fc.date({
  min: new Date('0001-01-01T00:00:00Z'),
  max: new Date('9999-12-31T23:59:59.999Z'),
  noInvalidDate: true,
});
const whole = (bits) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const typed = (schema, values) => ({
  type: typeof schema === 'string' ? DataType.fromDDL(schema) : schema,
  values,
});

const storable = [
  typed('boolean', fc.boolean()),
  typed('tinyint', whole(8)),
  typed('smallint', whole(16)),
  typed('int', whole(32)),
  typed('long', fc.maxSafeInteger()),
  typed(withBigInt('long'), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })),
  typed('float', fc.float()),
  typed('double', fc.double()),
  typed(
    'decimal(38,3)',
    fc
      .tuple(fc.bigInt({ min: 1n - 10n ** 35n, max: 10n ** 35n - 1n }), fc.integer({ min: 100, max: 999 }))
      .map((parts) => parts.join('.')),
  ),
  typed('string', text),
  typed('binary', fc.uint8Array({ maxLength: 4 })),
  typed(
    'date',
    instant.map((date) => date.toISOString().slice(0, 10)),
  ),
  typed('timestamp', instant),
  typed(
    'timestamp_ntz',
    instant.map((date) => date.toISOString().replace('Z', '007')),
  ),
];

const rowsOnly = [
  typed('varchar(20)', text),
  typed('char(2)', fc.constantFrom('ab', '😀😀')),
  typed(
    'interval day to second',
    fc
      .record({ days: fc.integer({ min: 1, max: 9999 }), seconds: fc.integer({ min: 1, max: 59 }) })
      .map((units) => Duration.fromObject(units)),
  ),
  typed(
    'interval year to month',
    fc.integer({ min: 1, max: 11 }).map((months) => Duration.fromObject({ months })),
  ),
];

const orNull = (values, nullable) => (nullable ? fc.option(values) : values);

/** `ddlOnly` leaves out the non-null elements that DDL cannot express. */
export function typedValues({ forState = false, ddlOnly = false } = {}) {
  const holdsNull = ddlOnly ? fc.constant(true) : fc.boolean();
  const fieldName = forState ? fc.constantFrom('a', 'B', '_1', 'é', '__proto__', 'toString') : text;
  return fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...storable, ...(forState ? [] : rowsOnly)),
      tie('array'),
      tie('map'),
      tie('struct'),
    ),
    array: fc
      .tuple(tie('any'), holdsNull)
      .map(([{ type, values }, nullable]) =>
        typed(new ArrayType(type, nullable), fc.array(orNull(values, nullable), { maxLength: 3 })),
      ),
    map: fc
      .tuple(fc.constantFrom(...storable), tie('any'), holdsNull)
      .map(([key, { type, values }, nullable]) => {
        const selector = ([mapKey]) => (mapKey === 0 ? '0' : fc.stringify(mapKey));
        const entries = fc.uniqueArray(
          fc.tuple(
            key.values.filter((value) => !Object.is(value, -0)),
            orNull(values, nullable),
          ),
          { maxLength: 3, selector },
        );
        return typed(
          new MapType(key.type, type, nullable),
          entries.map((pairs) => new Map(pairs)),
        );
      }),
    struct: fc
      .uniqueArray(fc.tuple(fieldName, tie('any'), fc.boolean(), fc.option(text)), {
        maxLength: 4,
        selector: ([name]) => name,
      })
      .map((fields) =>
        typed(
          new StructType(
            fields.map(
              ([name, { type }, nullable, comment]) =>
                new StructField(name, type, nullable, comment === null ? {} : { comment }),
            ),
          ),
          fc
            .tuple(
              ...fields.map(([name, { values }, nullable]) =>
                orNull(values, nullable).map((value) => [name, value]),
              ),
            )
            .map(Object.fromEntries),
        ),
      ),
  }));
}

export const withValue = (types) =>
  types.chain(({ type, values }) => values.map((value) => ({ type, value })));
