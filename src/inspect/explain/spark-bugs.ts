// Steps that work here, but would meet a bug in PySpark 4.3. docs/spark-differences.md lists the bugs.
import { showValue } from '../../support/show-value.js';
import { isArray } from '../../support/value-kinds.js';
import { partsOf, type AnyType } from '../../schema/types/data-type.js';
import { fromKeyId, toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { expiryOf } from '../../state/storage/table.js';
import { keyText, timeText, type Inspected } from '../inspected.js';
import { firstFew, type Focus } from './finding.js';
import { andMore, recentCalls } from './recent-events.js';

export function sparkBugs(inspected: Inspected, focus: Focus): string[] {
  return [readdedEntries, idleGroupCalls, splitKeys, unsupportedTypes]
    .flatMap((find) => find(inspected, focus))
    .map((text) => `Known Spark bug: ${text}`);
}

function readdedEntries({ query }: Inspected, { wants, variable: only }: Focus): string[] {
  const found: string[] = [];
  for (const [name, { table, definition }] of query.store.variables) {
    if (definition.kind !== 'MapState' || definition.ttlMs === 0 || (only !== undefined && name !== only))
      continue;
    // Spark's removeKey forgets the entry's expiry, which then strikes whatever has that key. clear() does not.
    const forgotten = new Map<KeyId, number>();
    let previousTime = -Infinity;
    for (const { id, processingTime, changes = [] } of query.store.history.recent) {
      for (const { table: written, cause, key, entry, before, after } of changes) {
        if (written !== table || !wants(key)) continue;
        const place = toKeyId([key, entry]);
        const oldExpiry = forgotten.get(place);
        if (cause === 'delete' && before !== undefined) forgotten.set(place, expiryOf(before));
        if (
          after === undefined ||
          oldExpiry === undefined ||
          oldExpiry <= previousTime ||
          oldExpiry >= expiryOf(after)
        )
          continue;
        forgotten.delete(place);
        found.unshift(
          `in batch ${id}, the entry ${showValue(fromKeyId(entry as KeyId))} of state ${showValue(name)} for key ${keyText(key)} was added again after removeKey. ` +
            `Spark would delete it at its first expiry, ${timeText(oldExpiry)}, and not at ${timeText(expiryOf(after))}. Overwrite it without removing it.`,
        );
      }
      previousTime = processingTime;
    }
  }
  return firstFew(found, (sentence) => sentence, andMore);
}

function idleGroupCalls(inspected: Inspected, focus: Focus): string[] {
  if (inspected.batches?.operatorName !== 'applyInPandasWithState') return [];
  return recentCalls(inspected, focus, (call) => call.isIdle === true)
    .slice(0, 1)
    .map(
      ([{ key }, { id }]) =>
        `in batch ${id}, the call for key ${keyText(key)} neither updated, removed nor set a timeout. ` +
        'PySpark would keep the old deadline, and once that has passed, time out in every batch. Do one of the three.',
    );
}

function splitKeys(inspected: Inspected, focus: Focus): string[] {
  const { batches } = inspected;
  if (batches?.operatorName !== 'transformWithStateInPySparkExec' || batches.spec.initialState.length === 0)
    return [];
  const { initialState, maxRecordsPerBatch } = batches.spec;
  return recentCalls(
    inspected,
    focus,
    (call, { id, summary }) =>
      id === 0 &&
      call.kind === 'rows' &&
      call.rowsInCount > 1 &&
      summary!.inputRowCount + initialState.length > maxRecordsPerBatch,
  )
    .slice(0, 1)
    .map(
      ([{ key }]) =>
        `batch 0 has initial state and more than ${maxRecordsPerBatch} rows, so PySpark may split the rows of a key, such as ${keyText(key)}, over several calls.`,
    );
}

function unsupportedTypes(inspected: Inspected, focus: Focus): string[] {
  const { batches } = inspected;
  if (!batches) return [];
  const { logic, key } = batches.spec;
  const hasCollection = (type: AnyType): boolean =>
    type.kind === 'array' || type.kind === 'map' || partsOf(type).some(hasCollection);
  if ('func' in logic) {
    return logic.usesFrames && hasCollection(logic.stateType)
      ? ["PySpark's worker crashes on an array or a map in stateStructType. Keep it as JSON in a string."]
      : [];
  }
  const hasArrayKey =
    key.types?.some(hasCollection) ??
    recentCalls(inspected, focus, (call) => batches.grouping.columnsOf(fromKeyId(call.key)).some(isArray))
      .length > 0;
  return hasArrayKey
    ? [
        "PySpark's worker crashes on an array or a map in a grouping column. Group by its parts, or by a string.",
      ]
    : [];
}
