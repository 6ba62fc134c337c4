import { showValue } from '../../support/show-value.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import { Mismatch, notNullable, within } from '../../schema/codecs/codec.js';
import type { AnyType, ArrayType, MapType, StructType } from '../../schema/types/data-type.js';
import { ColumnMatcher, type Layout } from '../column-matcher.js';
import { parseJsonCell } from '../records/json-parser.js';
import { isRawObject, type Raw, type RawObject } from '../records/record.js';
import { atomicReader, meansNull, wrongShape, type CellReader } from './atomic-reader.js';
import type { CellContext } from './cell-context.js';
import { compileRow, type ReadValues } from './compile-row.js';

/** Gives the value that a job sees for a cell of this type, or throws a `Mismatch`. */
export function cellReader(
  type: AnyType,
  nullable: boolean,
  column: string,
  context: CellContext,
): CellReader {
  const read = nullableReader(type, column, context);
  if (nullable) return read;
  return (raw) => {
    const value = read(raw);
    if (value === null) throw notNullable(null);
    return value;
  };
}

function nullableReader(type: AnyType, column: string, context: CellContext): CellReader {
  let read: (raw: Raw) => unknown;
  if (type.kind === 'array') read = arrayReader(type, column, context);
  else if (type.kind === 'map') read = mapReader(type, column, context);
  else if (type.kind === 'struct') {
    const struct = new StructReader(type, `${column}.`, context);
    read = (raw) => (isRawObject(raw) ? struct.read(raw) : undefined);
  } else return atomicReader(type, column, context);

  return (given) => {
    if (given === null || (typeof given === 'string' && meansNull(given, column, context))) return null;
    // In CSV, a value with parts is JSON in a cell.
    const value = read(typeof given === 'string' ? (parseJsonCell(given) ?? given) : given);
    if (value === undefined) throw wrongShape(given, `${type.simpleString()} as JSON`);
    return value;
  };
}

function at<T>(step: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw within(step, error);
  }
}

function arrayReader(type: ArrayType, column: string, context: CellContext): CellReader {
  const element = cellReader(type.elementType, type.containsNull, column, context);
  return (raw) =>
    Array.isArray(raw) ? raw.map((item, index) => at(`[${index}]`, () => element(item))) : undefined;
}

function mapReader(type: MapType, column: string, context: CellContext): CellReader {
  const readKey = cellReader(type.keyType, false, `${column} key`, context);
  const readValue = cellReader(type.valueType, type.valueContainsNull, column, context);
  const isPair = (raw: Raw): raw is [Raw, Raw] => Array.isArray(raw) && raw.length === 2;
  return (raw) => {
    const pairs = isRawObject(raw) ? raw.names.map((name, index): Raw => [name, raw.values[index]!]) : raw;
    if (!Array.isArray(pairs) || !pairs.every(isPair)) return undefined;
    const map = new Map(
      pairs.map(([key, value]) => at(`[${showValue(key)}]`, () => [readKey(key), readValue(value)] as const)),
    );
    if (map.size < pairs.length) throw new Mismatch('BAD_CELL', 'has a key twice. Keep one of them.');
    // A Map does not see that two dates or structs are one key.
    codecFor(type).encode(map);
    return map;
  };
}

/** Reads objects by name, whatever the order and spelling of their names. */
export class StructReader {
  /** The position of the value that is being read, or -1 if the object lacks it. */
  position = -1;
  private readonly names: string[];
  private readonly readers: CellReader[];
  // Copies of it have an own field even for a name such as __proto__.
  private readonly template: Record<string, unknown>;
  private readonly matcher: ColumnMatcher;
  private readonly readAtOnce: ReadValues | undefined;
  private noted: Layout | undefined;

  constructor(
    type: StructType,
    private readonly prefix: string,
    private readonly context: CellContext,
    /** Whether a name that the type lacks needs no mention. */
    private readonly isExpected: (name: string) => boolean = () => false,
  ) {
    this.names = type.fieldNames();
    this.readers = type.fields.map(({ name, dataType, nullable }) =>
      cellReader(dataType, nullable, prefix + name, context),
    );
    this.template = Object.fromEntries(this.names.map((name) => [name, null]));
    if (prefix === '') this.readAtOnce = compileRow(this.names, this.readers);
    this.matcher = new ColumnMatcher(this.names, prefix, context);
    context.survey.listeners.push(() => this.matcher.forget());
  }

  read({ names, values }: RawObject): Record<string, unknown> {
    this.position = -1;
    const layout = this.matcher.layoutOf(names);
    const isSurvey = this.context.survey.isUnderWay;
    if (layout !== this.noted) this.noteUnknown(layout);
    try {
      if (this.readAtOnce) return this.readAtOnce(values, layout.positions);
    } catch {
      // The loop meets the same fault, and knows its field.
    }
    const object = { ...this.template };
    for (let index = 0; index < this.names.length; index++) {
      const name = this.names[index]!;
      this.position = layout.positions[index]!;
      try {
        object[name] = this.readers[index]!(this.position < 0 ? null : values[this.position]!);
      } catch (error) {
        // A survey is after what the other cells show.
        if (!isSurvey) throw within(`.${name}`, error);
      }
    }
    return object;
  }

  private noteUnknown(layout: Layout): void {
    this.noted = layout;
    for (const name of layout.unknown) {
      const path = this.prefix + name;
      if (!this.isExpected(name))
        this.context.note(
          'unknown fields',
          path,
          () => `${showValue(path)} is not in the schema, and is left out.`,
        );
    }
  }
}
