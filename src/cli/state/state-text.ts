import type { Contents, SavedItem, SavedOperator, SavedVariable } from '../../engine/checkpoint/format.js';
import type { TimeZone } from '../../ingest/time-zone.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import type { Stored } from '../../schema/codecs/codec.js';
import { fromPortable, type Portable } from '../../schema/keys/portable.js';
import type { AnyType } from '../../schema/types/data-type.js';
import { converter } from '../../state/evolution/schema-change.js';
import { showValue } from '../../support/show-value.js';
import type { SavedInput } from '../checkpoint/run-format.js';
import { plainValue } from '../output/plain-value.js';
import { amount } from '../output/summary.js';
import { columnText, tableText } from '../output/table-text.js';
import { savedType } from './saved-query.js';

interface Column {
  readonly name: string;
  readonly type?: AnyType;
  readonly values: readonly unknown[];
}

const decode = (type: AnyType, stored: Stored): unknown =>
  stored === null ? null : codecFor(type).decode(stored);

/** All that a checkpoint holds, one part at a time. */
export function* stateText(
  contents: Contents,
  inputs: readonly SavedInput[],
  zone: TimeZone,
): Generator<string> {
  const { batchId, operators, partitions, stateEncoding } = contents;
  const sole = operators.length === 1 ? operators[0] : undefined;
  const settings = `${amount(partitions, 'partition')}, ${stateEncoding}`;
  const facts = [
    `Last batch:      ${batchId < 0 ? 'none' : batchId}`,
    sole
      ? `Operator:        ${sole.name}, ${sole.timeMode}, ${settings}`
      : `Operators:       ${operators.length || 'none'}, ${settings}`,
    `Processing time: ${timeText(contents.processingTime, zone)}`,
    `Watermark:       ${timeText(contents.watermark, zone)}`,
    ...inputs.map(
      ({ path, rows, source }) =>
        `Input:           ${amount(rows, 'row')} of ${path ?? 'a pipe'}${source === null ? '' : `, for source ${showValue(source)}`}`,
    ),
  ];
  yield `${facts.join('\n')}\n`;

  for (const [id, operator] of operators.entries()) {
    const hasClock = operator.timeMode !== 'None';
    if (!sole) yield `\nOperator ${id}: ${operator.name}${hasClock ? `, ${operator.timeMode}` : ''}\n`;
    for (const variable of operator.variables) {
      const { name, kind, rows, ttlMs, isDropped } = variable;
      if (isDropped && rows.length === 0) continue;
      const title = `${kind} ${showValue(name)}${ttlMs > 0 ? `, ttl ${ttlMs} ms` : ''}: ${amount(rows.length, 'key')}`;
      yield `\n${title}\n${table(variableColumns(contents, operator, variable, zone), zone)}`;
    }
    if (sole || hasClock) yield timersText(operator, zone);
  }
}

function timersText(operator: SavedOperator, zone: TimeZone): string {
  const pending = operator.timers.flatMap(({ key, expiries }) => expiries.map((expiry) => ({ key, expiry })));
  pending.sort((a, b) => a.expiry - b.expiry);
  const expiries = { name: 'expiry', values: pending.map(({ expiry }) => timeText(expiry, zone)) };
  const list = pending.length > 0 ? table([...keyColumns(operator, pending), expiries], zone) : '';
  return `\nTimers: ${pending.length}\n${list}`;
}

function table(columns: readonly Column[], zone: TimeZone): string {
  return tableText(
    columns.map(({ name }) => name),
    columns.map(({ type, values }) =>
      columnText(plainValue(values, (ms) => zone.toWall(ms)) as unknown[], type),
    ),
  );
}

/** Small times are a test's own numbers, and read best as they are. */
function timeText(ms: number, zone: TimeZone): string {
  return ms >= 1e11 && ms < 2e14 ? zone.format(ms) : String(ms);
}

function keyColumns({ keyColumns }: SavedOperator, rows: readonly { key: Portable }[]): Column[] {
  const keys = rows.map(({ key }) => fromPortable(key) as unknown[]);
  return keyColumns.map(({ name, type }, index) => ({
    name,
    type: type === null ? undefined : savedType(type),
    values: keys.map((key) => key[index]),
  }));
}

/** A row for each value, list element or map entry. */
function variableColumns(
  { stateEncoding }: Contents,
  operator: SavedOperator,
  variable: SavedVariable,
  zone: TimeZone,
): Column[] {
  const rows = variable.rows.flatMap(({ key, items }) => items.map((item, index) => ({ key, item, index })));
  const types = variable.valueTypes.map(savedType);
  const type = types.at(-1)!;
  const upgrades = types.map((earlier) => converter(stateEncoding, earlier, type));
  const valueOf = ({ value, valueType }: SavedItem): unknown => {
    const stored = fromPortable(value) as Stored;
    return decode(type, valueType === undefined ? stored : upgrades[valueType]!(stored));
  };

  const columns = keyColumns(operator, rows);
  if (variable.kind === 'ListState') columns.push({ name: 'index', values: rows.map(({ index }) => index) });
  if (variable.mapKeyType !== null) {
    const keyType = savedType(variable.mapKeyType);
    const values = rows.map(({ item }) => decode(keyType, fromPortable(item.mapKey!) as Stored));
    columns.push({ name: 'map key', type: keyType, values });
  }
  const fields = fieldsOf({ name: 'value', type, values: rows.map(({ item }) => valueOf(item)) });
  // A group function's row is its state beside its deadline, which is listed among the timers.
  columns.push(
    ...(fields[0]?.name === 'groupState' && variable.name === 'state' ? fieldsOf(fields[0]) : fields),
  );
  if (variable.ttlMs > 0)
    columns.push({ name: 'expiry', values: rows.map(({ item }) => timeText(item.expiry!, zone)) });
  // A dedupe keeps only keys.
  return columns.filter(({ name }) => name !== '__dummy__' || operator.name !== 'dedupe');
}

function fieldsOf(column: Column): Column[] {
  if (column.type?.kind !== 'struct') return [column];
  return column.type.fields.map(({ name, dataType }) => ({
    name,
    type: dataType,
    values: column.values.map((value) => (value as Record<string, unknown> | null)?.[name]),
  }));
}
