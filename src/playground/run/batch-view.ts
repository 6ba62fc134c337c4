import type { Inspected, InspectedQuery } from '../../inspect/inspected.js';
import { keyLabel } from '../../inspect/picture/value-text.js';
import type { OperatorNode } from '../../job/plan.js';
import { fromKeyId, type KeyId } from '../../schema/keys/keys.js';
import { Row } from '../../schema/rows/row.js';
import { rowEntries } from '../../schema/rows/row-entries.js';
import type { BatchRecord } from '../../state/history/history.js';
import { isArray, isPlainObject } from '../../support/value-kinds.js';
import type { BatchView, KeyState } from '../protocol.js';
import type { ValueText } from './value-text.js';

const MAX_OUTPUT_ROWS = 200;
const MAX_ENTRIES = 50;

/** What the latest batch did and left behind. */
export function latestBatchView(query: InspectedQuery, output: readonly unknown[], text: ValueText) {
  const record = query.state.history.latest!;
  const { id, processingTime, watermark, watermarkAfter, summary } = record;
  return {
    id,
    processingTime,
    clocks: {
      processingTime: text.time(processingTime),
      watermark: text.time(watermark),
      next: text.time(watermarkAfter),
    },
    rowCount: summary!.inputRowCount,
    lateCount: summary!.operators.reduce((count, { lateRowCount }) => count + lateRowCount, 0),
    output: outputView(output, text),
    keys: query.holders.flatMap((holder) => touchedKeys(holder, record, text)),
  } satisfies Partial<BatchView>;
}

/** Every key that holds anything. */
export function allKeys({ holders }: InspectedQuery, text: ValueText): KeyState[] {
  return holders.flatMap((holder) =>
    [...new Set([...tablesOf(holder)].flatMap((table) => table.keys()))].map((id) =>
      keyState(holder, id, [], text),
    ),
  );
}

function outputView(output: readonly unknown[], text: ValueText): BatchView['output'] {
  const hasColumns = (row: unknown): boolean => isPlainObject(row) || isArray(row) || row instanceof Row;
  const shown = output
    .slice(0, MAX_OUTPUT_ROWS)
    .map((row) => new Map(hasColumns(row) ? rowEntries(row) : [['value', row]]));
  const columns = [...new Set(shown.flatMap((row) => [...row.keys()]))];
  const rows = shown.map((row) => columns.map((column) => text.cell(row.get(column) ?? null)));
  return { columns, rows, count: output.length };
}

const tablesOf = ({ store }: Inspected) =>
  new Set<{ keys(): KeyId[] }>([
    store.timers.table,
    ...Array.from(store.variables.values(), ({ table }) => table),
  ]);

function touchedKeys(holder: Inspected, { changes = [], calls }: BatchRecord, text: ValueText): KeyState[] {
  const tables = tablesOf(holder);
  const fired = new Map<KeyId, number[]>();
  for (const { table, key } of changes) if (tables.has(table)) fired.set(key, []);
  for (const { kind, key, time, operatorId = 0 } of calls)
    if (kind === 'timer' && operatorId === holder.store.operatorId) fired.get(key)?.push(time!);
  return holder.keys.sort(fired, ([id]) => id).map(([id, times]) => keyState(holder, id, times, text));
}

function keyState({ store, operator }: Inspected, id: KeyId, fired: number[], text: ValueText): KeyState {
  const entries = [...store.variables].flatMap(([name, variable]): [string, string][] => {
    if (!variable.exists(id)) return [];
    const value = variable.peek(id);
    if (variable.definition.kind === 'ValueState') return [[name, text.of(value)]];
    const parts = [...(value as Map<unknown, unknown> | unknown[]).entries()];
    const shown = parts
      .slice(0, MAX_ENTRIES)
      .map(([at, part]): [string, string] => [`${name}[${text.of(at)}]`, text.of(part)]);
    return parts.length > MAX_ENTRIES
      ? [...shown, [`${name}[…]`, `${parts.length - MAX_ENTRIES} more`]]
      : shown;
  });
  const times = (all: number[]): string[] => all.map((time) => text.time(time));
  return {
    operator: store.operatorId,
    id: `${store.operatorId} ${typeof id} ${id}`,
    ...labelsOf(operator!.node as OperatorNode, fromKeyId(id), text),
    entries,
    timers: times(store.timers.list(id)),
    fired: times(fired),
  };
}

/** The key of a windowed aggregation starts with its window, which the picture does not count as part of it. */
function labelsOf(node: OperatorNode, key: unknown, text: ValueText): Pick<KeyState, 'key' | 'window'> {
  if (node.kind !== 'aggregate' || !node.window) return { key: keyLabel(key) };
  const [window, ...parts] = isArray(key) ? key : [key];
  return { key: keyLabel(parts), window: text.of(window) };
}
