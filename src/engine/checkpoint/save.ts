import type { ProcessorNode } from '../../job/plan.js';
import { fromKeyId, sortByKey, type KeyId } from '../../schema/keys/keys.js';
import { fromPortable, storedToPortable, toPortable, type Portable } from '../../schema/keys/portable.js';
import type { Table } from '../../state/storage/table.js';
import type { Timer } from '../../state/storage/timers.js';
import { itemsOf, type Item } from '../../state/variables/items.js';
import { Evolved } from '../../state/variables/variable.js';
import type { MicroBatches } from '../micro-batches.js';
import type { Operator } from '../operators/operator.js';
import type { Contents, SavedItem } from './format.js';

/** Everything is in a fixed order, so equal state gives equal JSON. */
export function saveContents({ state, operators }: MicroBatches): Contents {
  const { store, grouping, name, node, timeMode } = operators[0] as Operator<ProcessorNode>;
  const keysOf = (table: Table<unknown>): KeyId[] => sortByKey(table.keys(), (id) => id);
  // Always an array of columns, so that groupBy 'user' and ['user'] can take over from one another.
  const saveKey = (key: unknown): Portable => grouping.columnsOf(key).map((column) => toPortable(column));
  const timers = store.timers.table;
  return {
    batchId: state.nextBatchId - 1,
    operator: name,
    timeMode,
    outputMode: node.outputMode,
    stateEncoding: state.encoding,
    partitions: grouping.partitions,
    keyColumns: node.key.columns.map((name, index) => ({
      name,
      type: node.key.types?.[index]!.jsonValue() ?? null,
    })),
    inputColumns: [...store.inputColumns],
    processingTime: state.processingTime,
    watermark: state.watermark,
    lateWatermark: state.lateWatermark,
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
