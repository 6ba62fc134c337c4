import { ArrayType, MapType, StructField, StructType, type AnyType, type AtomicType } from './data-type.js';

/** A copy of a type with each atomic type replaced, and with `allowNull` nullable throughout. */
export function rebuildType(
  type: AnyType,
  replace: (atomic: AtomicType) => AnyType,
  allowNull = false,
): AnyType {
  const rebuild = (part: AnyType): AnyType => rebuildType(part, replace, allowNull);
  switch (type.kind) {
    case 'array':
      return new ArrayType(rebuild(type.elementType), allowNull || type.containsNull);
    case 'map':
      return new MapType(rebuild(type.keyType), rebuild(type.valueType), allowNull || type.valueContainsNull);
    case 'struct':
      return new StructType(
        type.fields.map(
          ({ name, dataType, nullable, metadata }) =>
            new StructField(name, rebuild(dataType), allowNull || nullable, metadata),
        ),
      );
    default:
      return replace(type);
  }
}

export function asNullable(type: AnyType): AnyType {
  return rebuildType(type, (atomic) => atomic, true);
}
