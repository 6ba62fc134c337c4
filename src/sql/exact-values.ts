// DuckDB's client drops a byte order mark from the start of a string, and loses fields that have no name or are called
// __proto__. So a column's memory is read under a type of the same layout, with bytes for text and positions for names.
import type { DuckDBType, DuckDBValue, DuckDBVector } from '@duckdb/node-api';
import type { DuckDb } from './load-duckdb.js';

/** Where the client keeps the memory. It has no public way to it. */
interface Insides {
  readonly vector: Parameters<typeof DuckDBVector.create>[0];
  readonly listVector?: Insides;
}

export function exactValues(duck: DuckDb, column: DuckDBVector): DuckDBValue[] {
  const type = exactType(duck, column.type);
  if (type === column.type) return column.toArray();
  const insides = column as unknown as Insides;
  return duck.DuckDBVector.create((insides.listVector ?? insides).vector, column.itemCount, type).toArray();
}

function exactType(duck: DuckDb, type: DuckDBType): DuckDBType {
  const exact = (part: DuckDBType): DuckDBType => exactType(duck, part);
  switch (type.typeId) {
    case duck.DuckDBTypeId.VARCHAR:
      return duck.BLOB;
    case duck.DuckDBTypeId.LIST:
      return duck.LIST(exact(type.valueType));
    case duck.DuckDBTypeId.ARRAY:
      return duck.ARRAY(exact(type.valueType), type.length);
    case duck.DuckDBTypeId.MAP:
      return duck.MAP(exact(type.keyType), exact(type.valueType));
    case duck.DuckDBTypeId.STRUCT:
      return new duck.DuckDBStructType(Object.keys(type.entryTypes), type.entryTypes.map(exact));
    default:
      return type;
  }
}
