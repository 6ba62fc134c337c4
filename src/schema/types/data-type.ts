import { checkBoolean, invalidArgument, toArray } from '../../support/arguments.js';
import { MAX_NESTING, tooDeep } from '../../support/nesting.js';
import { listNames, showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isObject, isPlainObject } from '../../support/value-kinds.js';
import { readAtomicName, type AtomicKind } from './atomic-names.js';
import type { Infer, IsStruct } from './ddl-inference.js';
import { parseDdl } from './ddl-parser.js';
import { copyMetadata, readTypeJson, type TypeJson } from './type-json.js';
import { fieldToDdl, toJsonValue, toSimpleString, toTreeString } from './type-text.js';

const TYPE_BRAND = Symbol.for('tws-tester.DataType');
const FIELD_BRAND = Symbol.for('tws-tester.StructField');

/** A DDL string, such as `'long'` or `'count long, seen timestamp'`, or a `DataType`. */
export type Schema = string | DataType;

/** Any Spark type. Its `kind` tells which. */
export type AnyType = AtomicType | ArrayType | MapType | StructType;

/** The `DataType` of a DDL string, which is a `StructType` for a list of columns. */
export type TypeOfDdl<Ddl extends string, Long = number> =
  IsStruct<Ddl> extends true ? StructType<Infer<Ddl, Long>> : DataType<Infer<Ddl, Long>>;

/** A Spark type. `T` is the type of its values, where that is known. Instances never change. */
export abstract class DataType<T = unknown> {
  abstract readonly kind: AtomicKind | 'array' | 'map' | 'struct';

  /** Only carries `T` for the compiler; it has no value. */
  declare readonly '~value'?: T;

  /** Reads a bare type (`'long'`) or a column list (`'count long, seen timestamp'`). */
  static fromDDL<const Ddl extends string>(ddl: Ddl): TypeOfDdl<Ddl> {
    if (typeof ddl !== 'string') throw invalidArgument('The argument of fromDDL', 'a string', ddl);
    return toType('The schema', ddl) as TypeOfDdl<Ddl>;
  }

  /** Reads Spark's JSON form, as text or already parsed. */
  static fromJson(json: string | object): DataType {
    return buildType(readTypeJson(json));
  }

  static [Symbol.hasInstance](value: unknown): boolean {
    // The ESM and CommonJS copies of this package can meet in one process, so the brand decides.
    if (!isObject(value) || !(TYPE_BRAND in value)) return false;
    const kind = KIND_OF_CLASS.get(this);
    return (
      this === DataType ||
      (kind ? kind === value.kind : Function.prototype[Symbol.hasInstance].call(this, value))
    );
  }

  /** The short form, such as `struct<id:bigint,tags:array<string>>`. */
  simpleString(): string {
    return toSimpleString(this as DataType as AnyType);
  }

  /** Spark's JSON form, with sorted keys as PySpark writes it. */
  json(): string {
    return JSON.stringify(this.jsonValue());
  }

  /** Spark's JSON form as a value. */
  jsonValue(): TypeJson {
    return toJsonValue(this as DataType as AnyType);
  }

  /** Whether Spark would see the same type: names, nullability and metadata count. */
  equals(other: unknown): boolean {
    return other instanceof DataType && other.json() === this.json();
  }

  /** The same as `simpleString()`. */
  toString(): string {
    return this.simpleString();
  }
}

/** A type without parts, such as `long` or `decimal(10,2)`. */
export class AtomicType extends DataType {
  readonly kind: AtomicKind;
  readonly typeName: string;
  /** @internal */
  readonly size: number;
  /** @internal */
  readonly scale: number;
  /** @internal */
  readonly depth = 0;

  constructor(
    jsonName: string,
    /** @internal */
    readonly readsAsBigInt = false,
  ) {
    super();
    ({
      kind: this.kind,
      typeName: this.typeName,
      size: this.size,
      scale: this.scale,
    } = readAtomicName(jsonName)!);
    Object.freeze(this);
  }
}

/** An array. In code, unlike in DDL, it can refuse null elements. */
export class ArrayType extends DataType {
  readonly kind = 'array';
  readonly elementType: AnyType;
  readonly containsNull: boolean;
  /** @internal */
  readonly depth: number;

  constructor(elementType: Schema, containsNull = true) {
    super();
    this.elementType = toType("An array's elementType", elementType);
    this.containsNull = checkBoolean('containsNull', containsNull);
    this.depth = depthAbove([this.elementType]);
    Object.freeze(this);
  }
}

/** A map. In code, unlike in DDL, it can refuse null values. */
export class MapType extends DataType {
  readonly kind = 'map';
  readonly keyType: AnyType;
  readonly valueType: AnyType;
  readonly valueContainsNull: boolean;
  /** @internal */
  readonly depth: number;

  constructor(keyType: Schema, valueType: Schema, valueContainsNull = true) {
    super();
    this.keyType = toType("A map's keyType", keyType);
    this.valueType = toType("A map's valueType", valueType);
    this.valueContainsNull = checkBoolean('valueContainsNull', valueContainsNull);
    this.depth = depthAbove([this.keyType, this.valueType]);
    Object.freeze(this);
  }
}

/** One column of a `StructType`: `new StructField('id', 'long', false)`. */
export class StructField {
  readonly name: string;
  readonly dataType: AnyType;
  readonly nullable: boolean;
  /** JSON values. A DDL comment is kept under `comment`. */
  readonly metadata: Readonly<Record<string, unknown>>;

  constructor(name: string, dataType: Schema, nullable = true, metadata: Record<string, unknown> = {}) {
    if (typeof name !== 'string') throw invalidArgument("A field's name", 'a string', name);
    if (!isPlainObject(metadata)) throw invalidArgument("A field's metadata", 'an object', metadata);
    this.name = name;
    this.dataType = toType(`The type of field ${showValue(name)}`, dataType);
    this.nullable = checkBoolean('nullable', nullable);
    this.metadata = copyMetadata(metadata);
    Object.freeze(this);
  }

  static [Symbol.hasInstance](value: unknown): boolean {
    return isObject(value) && FIELD_BRAND in value;
  }

  /** This column in DDL, such as `id BIGINT NOT NULL`. */
  toDDL(): string {
    return fieldToDdl(this);
  }
}

/** An ordered list of columns. */
export class StructType<T = unknown> extends DataType<T> {
  readonly kind = 'struct';
  readonly fields: readonly StructField[];
  /** @internal */
  readonly depth: number;

  constructor(fields: Iterable<StructField> = []) {
    super();
    this.fields = Object.freeze(
      Array.from(toArray("A struct's fields", fields), (field) => {
        if (field instanceof StructField) return field;
        throw invalidArgument('Each field of a struct', 'a StructField', field);
      }),
    );
    this.depth = depthAbove(this.fields.map((field) => field.dataType));
    Object.freeze(this);
  }

  /** Reads a column list, and refuses a bare type. */
  static override fromDDL<const Ddl extends string>(ddl: Ddl): TypeOfDdl<Ddl> & StructType<Infer<Ddl>> {
    return toStructType('The schema', super.fromDDL(ddl)) as TypeOfDdl<Ddl> & StructType<Infer<Ddl>>;
  }

  /** Reads the JSON form of a struct, and refuses any other type. */
  static override fromJson(json: string | object): StructType {
    return toStructType('The schema', super.fromJson(json));
  }

  /** A new struct with one more field at its end. */
  add(field: StructField): StructType;
  add(name: string, dataType: Schema, nullable?: boolean, metadata?: Record<string, unknown>): StructType;
  add(
    field: StructField | string,
    dataType?: Schema,
    nullable?: boolean,
    metadata?: Record<string, unknown>,
  ): StructType {
    const added = typeof field === 'string' ? new StructField(field, dataType!, nullable, metadata) : field;
    return new StructType([...this.fields, added]);
  }

  /** The names of the fields, in order. */
  fieldNames(): string[] {
    return this.fields.map((field) => field.name);
  }

  /** The first field of that name. */
  field(name: string): StructField {
    const found = this.fields.find((field) => field.name === name);
    if (found) return found;
    throw new TwsError(
      'FIELD_NOT_FOUND',
      `There is no field ${showValue(name)}. Known fields: ${listNames(this.fieldNames())}.`,
    );
  }

  /** The column list, such as `id BIGINT NOT NULL,tags ARRAY<STRING>`. */
  toDDL(): string {
    return this.fields.map((field) => field.toDDL()).join(',');
  }

  /** The text of Spark's `printSchema()`, down to `maxDepth` levels if that is above 0. */
  treeString(maxDepth = 0): string {
    return toTreeString(this, maxDepth > 0 ? maxDepth : Infinity);
  }
}

Object.defineProperty(DataType.prototype, TYPE_BRAND, { value: true });
Object.defineProperty(StructField.prototype, FIELD_BRAND, { value: true });

const KIND_OF_CLASS = new Map<unknown, string>([
  [ArrayType, 'array'],
  [MapType, 'map'],
  [StructType, 'struct'],
]);

// One instance for each text, so that its codec is built once however often init runs.
const parsed = new Map<string, AnyType>();
const MAX_PARSED = 1000;

export function toType(what: string, schema: unknown): AnyType {
  if (typeof schema !== 'string') {
    if (schema instanceof DataType) return schema as AnyType;
    throw invalidArgument(what, "a DDL string such as 'count long', or a DataType", schema);
  }
  let type = parsed.get(schema);
  if (!type) {
    type = buildType(parseDdl(schema));
    if (parsed.size >= MAX_PARSED) parsed.clear();
    parsed.set(schema, type);
  }
  return type;
}

export function toStructType(what: string, schema: unknown): StructType {
  const type = toType(what, schema);
  if (type.kind === 'struct') return type;
  throw invalidArgument(what, "a list of columns, such as 'id long, name string'", type.simpleString());
}

/** The types directly inside a type. */
export function partsOf(type: AnyType): AnyType[] {
  if (type.kind === 'array') return [type.elementType];
  if (type.kind === 'map') return [type.keyType, type.valueType];
  return type.kind === 'struct' ? type.fields.map((field) => field.dataType) : [];
}

export function hasCollection(type: AnyType): boolean {
  return type.kind === 'array' || type.kind === 'map' || partsOf(type).some(hasCollection);
}

function buildType(json: TypeJson): AnyType {
  if (typeof json === 'string') return new AtomicType(json);
  if (json.type === 'array') return new ArrayType(buildType(json.elementType), json.containsNull);
  if (json.type === 'map')
    return new MapType(buildType(json.keyType), buildType(json.valueType), json.valueContainsNull);
  return new StructType(
    json.fields.map(
      ({ name, type, nullable, metadata }) => new StructField(name, buildType(type), nullable, metadata),
    ),
  );
}

function depthAbove(parts: readonly AnyType[]): number {
  const depth = 1 + parts.reduce((deepest, part) => Math.max(deepest, part.depth), 0);
  if (depth > MAX_NESTING) throw tooDeep('The schema');
  return depth;
}
