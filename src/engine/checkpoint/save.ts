import { fromKeyId, sortByKey, type KeyId } from '../../schema/keys/keys.js';
import { fromPortable, storedToPortable, toPortable, type Portable } from '../../schema/keys/portable.js';
import { itemsOf, type Item } from '../../state/variables/items.js';
import type { StateStore } from '../../state/state-store.js';
import type { Table } from '../../state/storage/table.js';
import type { Timer } from '../../state/storage/timers.js';
import { Evolved } from '../../state/variables/variable.js';
import type { MicroBatches } from '../micro-batches.js';
import type { Contents, SavedItem } from './format.js';

/** Everything is in a fixed order, so equal state gives equal JSON. */
export function saveContents(store: StateStore, { spec, grouping, operatorName }: MicroBatches): Contents {
  const keysOf = (table: Table<unknown>): KeyId[] => sortByKey(table.keys(), (id) => id);
  // Always an array of columns, so that groupBy 'user' and ['user'] can take over from one another.
  const saveKey = (key: unknown): Portable => grouping.columnsOf(key).map((column) => toPortable(column));
  const timers = store.timers.table;
  return {
    batchId: store.nextBatchId - 1,
    operator: operatorName,
    timeMode: spec.timeMode,
    outputMode: spec.outputMode,
    stateEncoding: store.encoding,
    partitions: grouping.partitions,
    keyColumns: spec.key.columns.map((name, index) => ({
      name,
      type: spec.key.types?.[index]!.jsonValue() ?? null,
    })),
    inputColumns: [...store.inputColumns],
    processingTime: store.processingTime,
    watermark: store.watermark,
    lateWatermark: store.lateWatermark,
    variables: Array.from(store.variables.values(), ({ definition, table, earlierTypes }) => ({
      name: definition.name,
      kind: definition.kind,
      ttlMs: definition.ttlMs,
      isDropped: definition.isDropped,
      mapKeyType: definition.mapKeyType?.jsonValue() ?? null,
      valueTypes: [...earlierTypes, definition.valueType].map((type) => type.jsonValue()),
      rows: keysOf(table).map((id) => ({
        key: saveKey(fromKeyId(id)),
        items: itemsOf(definition, table, id).map(saveItem),
      })),
    })),
    timers: keysOf(timers).map((id) => {
      const expiries = store.timers.list(id);
      return {
        key: saveKey(fromPortable((timers.entries.get(id)!.get(expiries[0]!) as Timer).value)),
        expiries,
      };
    }),
  };
}

function saveItem({ mapKey, held, expiry }: Item): SavedItem {
  return {
    ...(mapKey !== undefined && { mapKey: storedToPortable(mapKey) }),
    ...(held instanceof Evolved
      ? { value: storedToPortable(held.original), valueType: held.version }
      : { value: storedToPortable(held) }),
    ...(expiry !== Infinity && { expiry }),
  };
}
