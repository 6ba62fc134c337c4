// Reads Arquero's tables by their shape, so that the package need not import Arquero.
import { isArray, isObject } from '../../support/value-kinds.js';
import { arrowReader, isArrowVector, plainInteger } from './arrow.js';

/** An Arquero table. */
export interface ArqueroTable {
  columnNames(): string[];
  column(name: string): unknown;
  array(name: string): ArrayLike<unknown>;
}

export function isArqueroTable(value: unknown): value is ArqueroTable {
  return isObject(value) && typeof value.columnNames === 'function' && typeof value.array === 'function';
}

export function arqueroColumns(table: ArqueroTable): [string, unknown[]][] {
  return table.columnNames().map((name) => {
    // column() is the storage, which may be Arrow's. Only array() applies the table's filter and order.
    const storage = table.column(name);
    const read = isArrowVector(storage)
      ? arrowReader(name, storage.type)
      : isArray(storage)
        ? (value: unknown) => value
        : plainInteger;
    return [name, Array.from(table.array(name), (value) => read(value) ?? null)];
  });
}
