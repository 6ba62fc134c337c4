import type { AnyType } from '../../schema/types/data-type.js';
import { itemsOf, loadItems } from '../variables/items.js';
import { checkChange, converter, isSameToSpark, type StateEncoding } from './schema-change.js';
import { Table } from '../storage/table.js';
import { Evolved, storedOf, type Definition, type Held } from '../variables/variable.js';

/** A variable's data, with all that is needed to read it. */
export interface VariableData {
  readonly definition: Definition;
  readonly table: Table<unknown>;
  /** Under 'avro', the value types that it had before, oldest first. */
  readonly earlierTypes: readonly AnyType[];
}

/** Carries a variable's data over to a new definition, leaving `before` untouched. */
export function redeclare(
  encoding: StateEncoding,
  before: VariableData,
  definition: Definition,
): VariableData {
  const old = before.definition;
  checkChange(encoding, old, before.earlierTypes, definition);
  const sameKeys = !old.mapKeyType || old.mapKeyType.equals(definition.mapKeyType);
  if (sameKeys && old.valueType.equals(definition.valueType)) {
    return { definition, table: before.table, earlierTypes: before.earlierTypes };
  }

  const types = [...before.earlierTypes, old.valueType];
  const evolves = encoding === 'avro' && !isSameToSpark(old.valueType, definition.valueType);
  const readers = types.map((type) => converter(encoding, type, definition.valueType)!);
  const convertKey = old.mapKeyType && converter('unsaferow', old.mapKeyType, definition.mapKeyType!);
  const convert = (held: Held): Held => {
    const [original, version] =
      held instanceof Evolved ? [held.original, held.version] : [storedOf(held), types.length - 1];
    const value = readers[version]!(original);
    return evolves || held instanceof Evolved ? new Evolved(value, original, version) : value;
  };

  const table = new Table<unknown>();
  for (const key of before.table.keys()) {
    const items = itemsOf(old, before.table, key).map(({ mapKey, held, expiry }) => ({
      mapKey: convertKey?.(mapKey!),
      held: convert(held),
      expiry,
    }));
    loadItems(definition, table, key, items);
  }
  return { definition, table, earlierTypes: evolves ? types : before.earlierTypes };
}
