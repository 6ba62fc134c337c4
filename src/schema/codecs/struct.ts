import { showValue, listNames } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isArray, isPlainObject } from '../../support/value-kinds.js';
import type { StructType } from '../types/data-type.js';
import { Row } from '../rows/row.js';
import { Mismatch, within, wrongType, type Codec, type Stored } from './codec.js';
import { encodeNullable } from './collections.js';

export function structCodec(type: StructType, codecs: readonly Codec[]): Codec {
  const names = type.fieldNames();
  const nullable = type.fields.map((field) => field.nullable);
  const positions = new Map(names.map((name, position) => [name, position]));
  const repeated = names.find((name, position) => positions.get(name) !== position);
  if (repeated !== undefined) {
    throw new TwsError(
      'COLUMN_ALREADY_EXISTS',
      `The schema ${type.simpleString()} has the field ${showValue(repeated)} twice. Rename one of them.`,
    );
  }
  // Copies of it share one shape, and have an own field even for a name such as __proto__.
  const template: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));

  const positionOf = (name: string): number => {
    const position = positions.get(name);
    if (position !== undefined) return position;
    throw new Mismatch(
      'FIELD_NOT_FOUND',
      `has the field ${showValue(name)}, which is not in the schema. Known fields: ${listNames(names)}. Remove it, or add it to the schema.`,
    );
  };

  const fromObject = (object: Record<string, unknown>): unknown[] => {
    const values = new Array<unknown>(names.length);
    let index = 0;
    // V8 turns this very form into plain reads of the fields, with no array of keys.
    for (const name in object) {
      if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
      values[names[index] === name ? index : positionOf(name)] = object[name];
      index++;
    }
    return values;
  };

  const fromPositions = (values: unknown[]): unknown[] => {
    if (values.length === names.length) return values;
    throw new Mismatch(
      'STRUCT_ARRAY_LENGTH_MISMATCH',
      `is ${showValue(values)}, of length ${values.length}. Give one value for each of ${listNames(names)}.`,
    );
  };

  const fromRow = (row: Row): unknown[] => {
    const given = row.fieldNames();
    if (!given) return fromPositions([...row]);
    if (new Set(given).size === given.length) return fromObject(row.asDict());
    throw new Mismatch(
      'COLUMN_ALREADY_EXISTS',
      `repeats a name among ${listNames(given)}. Rename one of them.`,
    );
  };

  const valuesOf = (value: unknown): unknown[] => {
    if (isPlainObject(value)) return fromObject(value);
    if (isArray(value)) return fromPositions([...value]);
    if (value instanceof Row) return fromRow(value);
    throw wrongType(type.simpleString(), value, 'a plain object, a Row, or an array by position');
  };

  return {
    encode(value) {
      const values = valuesOf(value);
      let position = 0;
      try {
        for (; position < values.length; position++) {
          values[position] = encodeNullable(codecs[position]!, nullable[position]!, values[position]);
        }
      } catch (error) {
        throw within(`.${names[position]}`, error);
      }
      return values as Stored[];
    },
    decode(stored) {
      const object = { ...template };
      let position = 0;
      try {
        for (; position < names.length; position++) {
          const value = (stored as Stored[])[position] as Stored;
          if (value !== null) object[names[position]!] = codecs[position]!.decode(value);
        }
      } catch (error) {
        throw within(`.${names[position]}`, error);
      }
      return object;
    },
  };
}
