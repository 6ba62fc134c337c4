import type { Contents, SavedOperator } from '../../engine/checkpoint/format.js';
import { restoreOperator } from '../../engine/checkpoint/restore.js';
import { Grouping } from '../../engine/grouping.js';
import type { Inspected, InspectedQuery } from '../../inspect/inspected.js';
import { DataType, type AnyType } from '../../schema/types/data-type.js';
import type { TypeJson } from '../../schema/types/type-json.js';
import { withBigInt } from '../../schema/types/with-big-int.js';
import { QueryState } from '../../state/query-state.js';
import { StateStore } from '../../state/state-store.js';

/** Without the job, nothing says which longs need all 64 bits. */
const widened = (type: DataType): AnyType => withBigInt(type) as AnyType;

export const savedType = (json: TypeJson): AnyType => widened(DataType.fromJson(json));

/** Undefined if the job had no input schema. */
export function savedKeyTypes({ keyColumns }: SavedOperator): AnyType[] | undefined {
  return keyColumns.some(({ type }) => type === null)
    ? undefined
    : keyColumns.map(({ type }) => savedType(type!));
}

/** A checkpoint's state as the state reader takes it, without the job. The holders are by id. */
export function openSavedQuery(contents: Contents): InspectedQuery {
  const state = new QueryState(1, contents.stateEncoding);
  const watermark = (): number => contents.watermark;
  const holders = contents.operators.map((saved): Inspected => {
    const store = new StateStore(state);
    const columns = saved.keyColumns.map(({ name }) => name);
    const grouping = new Grouping(
      { columns, isComposite: true, types: savedKeyTypes(saved) },
      contents.partitions,
    );
    restoreOperator(saved, { store, grouping });
    for (const { definition, table, earlierTypes } of store.variables.values()) {
      const { valueType, mapKeyType } = definition;
      const types = { valueType: widened(valueType), mapKeyType: mapKeyType && widened(mapKeyType) };
      store.install({ definition: { ...definition, ...types }, table, earlierTypes });
    }
    const declared = saved.variables.filter(({ isDropped }) => !isDropped).map(({ name }) => name);
    return { store, timeMode: saved.timeMode, declared, keys: grouping, watermark };
  });
  return { state, holders, watermark };
}
