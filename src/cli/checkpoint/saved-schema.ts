import { ArrayType, StructField, StructType, type AnyType } from '../../schema/types/data-type.js';
import type { TypeJson } from '../../schema/types/type-json.js';
import { withBigInt } from '../../schema/types/with-big-int.js';

/** An inferred schema. Spark's JSON form cannot say which longs a job gets as a `bigint`. */
export interface SavedSchema {
  readonly type: TypeJson;
  /** The field names that lead to each such long. An array adds no step. */
  readonly bigInts: readonly (readonly string[])[];
}

export function saveSchema(type: StructType): SavedSchema {
  return { type: type.jsonValue(), bigInts: bigIntPaths(type) };
}

export function restoreSchema({ type, bigInts }: SavedSchema): StructType {
  return withBigIntsAt(StructType.fromJson(type), bigInts) as StructType;
}

// Inference gives no maps.
function bigIntPaths(type: AnyType): string[][] {
  if (type.kind === 'array') return bigIntPaths(type.elementType);
  if (type.kind === 'struct')
    return type.fields.flatMap(({ name, dataType }) => bigIntPaths(dataType).map((path) => [name, ...path]));
  return type.kind === 'long' && type.readsAsBigInt ? [[]] : [];
}

function withBigIntsAt(type: AnyType, paths: SavedSchema['bigInts']): AnyType {
  if (paths.length === 0) return type;
  if (type.kind === 'array') return new ArrayType(withBigIntsAt(type.elementType, paths));
  if (type.kind !== 'struct') return withBigInt(type) as AnyType;
  const below = (name: string): string[][] =>
    paths.filter(([first]) => first === name).map((path) => path.slice(1));
  return new StructType(
    type.fields.map(({ name, dataType }) => new StructField(name, withBigIntsAt(dataType, below(name)))),
  );
}
