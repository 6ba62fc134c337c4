import {
  AtomicType,
  toType,
  type AnyType,
  type DataType,
  type StructType,
  type TypeOfDdl,
} from './data-type.js';
import { rebuildType } from './rebuild-type.js';

const BIG_LONG = new AtomicType('long', true);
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
  if (!converted.has(type))
    converted.set(
      type,
      rebuildType(type, (atomic) => (atomic.kind === 'long' ? BIG_LONG : atomic)),
    );
  return converted.get(type)!;
}
