import {
  ArrayType,
  AtomicType,
  MapType,
  StructField,
  StructType,
  toType,
  type AnyType,
  type DataType,
  type TypeOfDdl,
} from './data-type.js';

const converted = new WeakMap<AnyType, AnyType>();

/**
 * The same schema, with every `long` in it read as a JavaScript `bigint`, so that it holds all 64 bits:
 * `handle.getValueState('lastId', withBigInt('long'))`. To Spark, the schema is unchanged.
 */
export function withBigInt<const Ddl extends string>(schema: Ddl): TypeOfDdl<Ddl, bigint>;
export function withBigInt(schema: StructType): StructType;
export function withBigInt(schema: DataType): DataType;
export function withBigInt(schema: unknown): DataType {
  const type = toType('The argument of withBigInt', schema);
  if (!converted.has(type)) converted.set(type, convert(type));
  return converted.get(type)!;
}

function convert(type: AnyType): AnyType {
  switch (type.kind) {
    case 'long':
      return new AtomicType('long', true);
    case 'array':
      return new ArrayType(convert(type.elementType), type.containsNull);
    case 'map':
      return new MapType(convert(type.keyType), convert(type.valueType), type.valueContainsNull);
    case 'struct':
      return new StructType(
        type.fields.map(
          (field) => new StructField(field.name, convert(field.dataType), field.nullable, field.metadata),
        ),
      );
    default:
      return type;
  }
}
