import { toType, type AnyType } from '../schema/types/data-type.js';
import { rebuildType } from '../schema/types/rebuild-type.js';

/** The type of a column as Spark carries it: nullable, and without lengths on text. Node checks both. */
export function columnTypeOf(type: AnyType): AnyType {
  return rebuildType(
    type,
    (atomic) => (atomic.kind === 'char' || atomic.kind === 'varchar' ? toType('A type', 'string') : atomic),
    true,
  );
}
