import { fromKeyId, sortByKey, type KeyId } from '../../schema/keys/keys.js';
import { fromPortable, storedToPortable, toPortable, type Portable } from '../../schema/keys/portable.js';
import type { Table } from '../../state/storage/table.js';
import type { Timer } from '../../state/storage/timers.js';
import { itemsOf, type Item } from '../../state/variables/items.js';
import { Evolved } from '../../state/variables/variable.js';
import type { MicroBatches } from '../micro-batches.js';
import type { Operator } from '../operators/operator.js';
import type { Contents, SavedItem, SavedOperator } from './format.js';

/** Everything is in a fixed order, so equal state gives equal JSON. */
export function saveContents({ state, operators, partitions, sourceCount }: MicroBatches): Contents {
  return {
    batchId: state.nextBatchId - 1,
    stateEncoding: state.encoding,
    partitions,
    processingTime: state.processingTime,
    watermark: state.watermark,
    lateWatermark: state.lateWatermark,
    sourceCount,
    operators: operators.map(saveOperator),
  };
}

function saveOperator({ store, grouping, name, node, timeMode, fixedOptions }: Operator): SavedOperator {
  const keysOf = (table: Table<unknown>): KeyId[] => sortByKey(table.keys(), (id) => id);
  // Always an array of columns, so that groupBy 'user' and ['user'] can take over from one another.
  const saveKey = (key: unknown): Portable => grouping.columnsOf(key).map((column) => toPortable(column));
  const timers = store.timers.table;
  return {
    name,
    timeMode,
    options: fixedOptions,
    keyColumns: node.key.columns.map((name, index) => ({
      name,
      type: node.key.types?.[index]!.jsonValue() ?? null,
    })),
    inputColumns: [...store.inputColumns],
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
