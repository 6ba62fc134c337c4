import { codecFor } from '../schema/codecs/codec-for.js';
import type { Stored } from '../schema/codecs/codec.js';
import { compareStored } from '../schema/codecs/compare-stored.js';
import { fromKeyId, sortByKey, toKeyId, type KeyId } from '../schema/keys/keys.js';
import { rowEntries } from '../schema/rows/row-entries.js';
import { StructField, StructType, type AnyType } from '../schema/types/data-type.js';
import type { BatchRecord } from '../state/history/history.js';
import type { AnyVariable, StateStore } from '../state/state-store.js';
import type { Table } from '../state/storage/table.js';
import { walkTimers } from '../state/storage/timers.js';
import { itemsOf, type Item } from '../state/variables/items.js';
import type { Definition, Held } from '../state/variables/variable.js';
import { TwsError } from '../support/tws-error.js';
import { isArray, isPlainObject } from '../support/value-kinds.js';
import { variablesIn, type Inspected, type InspectedQuery, type KeyView } from './inspected.js';
import { checkReaderOptions, type ReadStateOptions } from './reader-options.js';
import { rowsWritten } from './rows-written.js';

type Columns = Record<string, unknown>;

/** For keys that come from no column. They are named as Spark names those of a typed Dataset. */
export const freeKeys: KeyView = {
  idOf: toKeyId,
  structOf(id) {
    const key = fromKeyId(id);
    return isPlainObject(key) || isArray(key) ? Object.fromEntries(rowEntries(key)) : { value: key };
  },
  partitionOf: () => 0,
  sort: sortByKey,
};

export function readState(query: InspectedQuery, given: ReadStateOptions): Columns[] {
  const { holder, options } = checkReaderOptions(query, given);
  const { store, keys } = holder;
  const { stateVarName, batchId, flattenCollectionTypes = true } = options;
  if (options.readChangeFeed) return readChangeFeed(holder, options);

  const record = batchId === undefined ? undefined : recordOf(store.query.history.recent, batchId);
  const rowsOf = (
    current: Table<unknown>,
    columnsOf: (table: Table<unknown>, key: KeyId) => Columns[],
  ): Columns[] => {
    const table = record ? tableAfter(store, current, record.id) : current;
    return keys
      .sort(table.keys(), (key) => key)
      .flatMap((key) => columnsOf(table, key).map((columns) => withKey(keys, key, columns)));
  };
  if (stateVarName === undefined) {
    return rowsOf(store.timers.table, (table, key) =>
      Array.from(walkTimers(table, key), (expiry) => ({ expiration_timestamp_ms: expiry })),
    );
  }

  const variable = (record ? variablesIn(record, holder) : store.variables).get(stateVarName);
  if (!variable) return [];
  const { definition } = variable;
  return rowsOf(variable.table, (table, key) => {
    const items = itemsOf(definition, table, key);
    if (flattenCollectionTypes || definition.kind === 'ValueState')
      return items.map((item) => itemColumns(variable, key, item.mapKey, item));
    if (definition.kind === 'ListState')
      return [{ list_value: items.map((item) => valueStruct(variable, key, item)) }];
    return [
      {
        map_value: new Map(
          items.map((item) => [mapKeyStruct(variable, key, item.mapKey!), valueStruct(variable, key, item)]),
        ),
      },
    ];
  });
}

/** The schema of what `readState` gives by default for a variable, or without one for timers. */
export function stateSchema(keyType: StructType, definition: Definition | undefined): StructType {
  const struct = (fields: Record<string, AnyType | string>): StructType =>
    new StructType(Object.entries(fields).map(([name, type]) => new StructField(name, type)));
  const rowOf = (columns: Record<string, AnyType | string>): StructType =>
    struct({ key: keyType, ...columns, partition_id: 'int' });
  if (!definition) return rowOf({ expiration_timestamp_ms: 'long' });
  const asStruct = (type: AnyType): StructType => (type.kind === 'struct' ? type : struct({ value: type }));
  const { kind, valueType, mapKeyType, ttlMs } = definition;
  const value =
    ttlMs === 0 ? asStruct(valueType) : struct({ value: asStruct(valueType), ttlExpirationMs: 'long' });
  return rowOf(columnsByKind(kind, value, () => asStruct(mapKeyType!)));
}

function columnsByKind<T>(kind: Definition['kind'], value: T, mapKey: () => T): Record<string, T> {
  if (kind === 'MapState') return { user_map_key: mapKey(), user_map_value: value };
  return kind === 'ListState' ? { list_element: value } : { value };
}

function readChangeFeed({ store, keys }: Inspected, options: ReadStateOptions): Columns[] {
  const records = store.query.history.recent.filter((record) => record.changes);
  const start = recordOf(records, options.changeStartBatchId!).id;
  const end =
    options.changeEndBatchId === undefined ? Infinity : recordOf(records, options.changeEndBatchId).id;
  return records
    .filter(({ id }) => id >= start && id <= end)
    .flatMap(({ id, variables, changes }) => {
      const variable = variables[store.operatorId]!.get(options.stateVarName!)!;
      const { mapKeyType } = variable.definition;
      const own = changes!
        .filter(({ table }) => table === variable.table)
        .map((change) => ({
          change,
          mapKey: change.entry === undefined ? null : (fromKeyId(change.entry) as Stored),
        }));
      if (mapKeyType) own.sort((a, b) => compareStored(mapKeyType, a.mapKey, b.mapKey));
      return keys
        .sort(own, ({ change }) => change.key)
        .flatMap(({ change, mapKey }) =>
          rowsWritten(variable.definition, change).map(({ type, item }) => ({
            batch_id: id,
            change_type: type,
            ...withKey(keys, change.key, itemColumns(variable, change.key, mapKey, item)),
          })),
        );
    });
}

function recordOf(records: readonly BatchRecord[], batchId: number): BatchRecord {
  const record = records.find(({ id }) => id === batchId);
  if (record) return record;
  const [first, last] = [records[0], records.at(-1)];
  const available = first && last ? `Batches ${first.id} to ${last.id} can be read` : 'No batch has run yet';
  const remedy =
    first && batchId < first.id
      ? '. To look further back, raise the option history; a checkpoint holds no history'
      : '';
  throw new TwsError(
    'STDS_COMMITTED_BATCH_UNAVAILABLE',
    `readState(): batch ${batchId} is not available. ${available}${remedy}.`,
  );
}

function tableAfter(store: StateStore, table: Table<unknown>, batchId: number): Table<unknown> {
  const later = store.query.history.recent
    .filter(({ id }) => id > batchId)
    .flatMap(({ changes }) => changes!);
  const copy = table.copy();
  for (const change of [...later, ...store.query.log.since(0)].reverse()) {
    if (change.table === table) copy.swap(change.key, change.entry, change.before);
  }
  return copy;
}

function withKey(keys: KeyView, key: KeyId, columns: Columns): Columns {
  return { key: keys.structOf(key), ...columns, partition_id: keys.partitionOf(key) };
}

function itemColumns(
  variable: AnyVariable,
  key: KeyId,
  mapKey: Stored | undefined,
  item: Item | undefined,
): Columns {
  const value = item ? valueStruct(variable, key, item) : null;
  return columnsByKind(variable.definition.kind, value, () => mapKeyStruct(variable, key, mapKey!));
}

function valueStruct(variable: AnyVariable, key: KeyId, { held, expiry }: Item): unknown {
  const value = structOf(variable, key, held, variable.definition.valueType);
  return variable.definition.ttlMs === 0 ? value : { value, ttlExpirationMs: expiry };
}

function mapKeyStruct(variable: AnyVariable, key: KeyId, mapKey: Stored): unknown {
  return structOf(variable, key, mapKey, variable.definition.mapKeyType!);
}

/** Spark stores only structs, so a bare value shows in a field called value. */
function structOf(variable: AnyVariable, key: KeyId, held: Held, type: AnyType): unknown {
  const value = variable.decode('readState', key, held, codecFor(type));
  return type.kind === 'struct' ? value : { value };
}
