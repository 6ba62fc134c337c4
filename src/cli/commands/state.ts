import type { Contents, SavedItem, SavedOperator, SavedVariable } from '../../engine/checkpoint/format.js';
import { contentsOf } from '../../engine/checkpoint/migrate.js';
import type { TimeZone } from '../../ingest/time-zone.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import type { Stored } from '../../schema/codecs/codec.js';
import { fromPortable, type Portable } from '../../schema/keys/portable.js';
import { DataType, type AnyType } from '../../schema/types/data-type.js';
import type { TypeJson } from '../../schema/types/type-json.js';
import { withBigInt } from '../../schema/types/with-big-int.js';
import { converter } from '../../state/evolution/schema-change.js';
import { showValue } from '../../support/show-value.js';
import { readRun } from '../checkpoint/read-run.js';
import type { Io } from '../io.js';
import { plainValue } from '../output/plain-value.js';
import { amount } from '../output/summary.js';
import { columnText, tableText } from '../output/table-text.js';
import { writeData } from '../output/write-data.js';
import { zoneOfFlag } from '../zone-flag.js';

interface Column {
  readonly name: string;
  readonly type?: AnyType;
  readonly values: readonly unknown[];
}

const typeOf = (json: TypeJson): AnyType => withBigInt(DataType.fromJson(json)) as AnyType;
const decode = (type: AnyType, stored: Stored): unknown =>
  stored === null ? null : codecFor(type).decode(stored);

export async function showState(path: string, timeZone: string, io: Io): Promise<void> {
  const zone = zoneOfFlag(timeZone);
  const { checkpoint: sealed, inputs } = readRun(path);
  const contents = contentsOf(sealed);
  const checkpoint = { ...contents, ...contents.operators[0]! };
  const { batchId, name: operator, timeMode, partitions, stateEncoding, timers } = checkpoint;
  const table = (columns: readonly Column[]): string =>
    tableText(
      columns.map(({ name }) => name),
      columns.map(({ type, values }) =>
        columnText(plainValue(values, (ms) => zone.toWall(ms)) as unknown[], type),
      ),
    );

  const facts = [
    `Last batch:      ${batchId < 0 ? 'none' : batchId}`,
    `Operator:        ${operator}, ${timeMode}, ${amount(partitions, 'partition')}, ${stateEncoding}`,
    `Processing time: ${timeText(checkpoint.processingTime, zone)}`,
    `Watermark:       ${timeText(checkpoint.watermark, zone)}`,
    ...inputs.map(({ path, rows }) => `Input:           ${amount(rows, 'row')} of ${path ?? 'a pipe'}`),
  ];
  await writeData(io.stdout, `${facts.join('\n')}\n`);

  for (const variable of checkpoint.variables) {
    const { name, kind, rows, ttlMs, isDropped } = variable;
    if (isDropped && rows.length === 0) continue;
    const title = `${kind} ${showValue(name)}${ttlMs > 0 ? `, ttl ${ttlMs} ms` : ''}: ${amount(rows.length, 'key')}`;
    await writeData(io.stdout, `\n${title}\n${table(variableColumns(checkpoint, variable, zone))}`);
  }

  const pending = timers.flatMap(({ key, expiries }) => expiries.map((expiry) => ({ key, expiry })));
  pending.sort((a, b) => a.expiry - b.expiry);
  const expiries = { name: 'expiry', values: pending.map(({ expiry }) => timeText(expiry, zone)) };
  const list = pending.length > 0 ? table([...keyColumns(checkpoint, pending), expiries]) : '';
  await writeData(io.stdout, `\nTimers: ${pending.length}\n${list}`);
}

/** Small times are a test's own numbers, and read best as they are. */
function timeText(ms: number, zone: TimeZone): string {
  return ms >= 1e11 && ms < 2e14 ? zone.format(ms) : String(ms);
}

function keyColumns({ keyColumns }: SavedOperator, rows: readonly { key: Portable }[]): Column[] {
  const keys = rows.map(({ key }) => fromPortable(key) as unknown[]);
  return keyColumns.map(({ name, type }, index) => ({
    name,
    type: type === null ? undefined : typeOf(type),
    values: keys.map((key) => key[index]),
  }));
}

/** A row for each value, list element or map entry. */
function variableColumns(
  checkpoint: Contents & SavedOperator,
  variable: SavedVariable,
  zone: TimeZone,
): Column[] {
  const rows = variable.rows.flatMap(({ key, items }) => items.map((item, index) => ({ key, item, index })));
  const types = variable.valueTypes.map(typeOf);
  const type = types.at(-1)!;
  const upgrades = types.map((earlier) => converter(checkpoint.stateEncoding, earlier, type));
  const valueOf = ({ value, valueType }: SavedItem): unknown => {
    const stored = fromPortable(value) as Stored;
    return decode(type, valueType === undefined ? stored : upgrades[valueType]!(stored));
  };

  const columns = keyColumns(checkpoint, rows);
  if (variable.kind === 'ListState') columns.push({ name: 'index', values: rows.map(({ index }) => index) });
  if (variable.mapKeyType !== null) {
    const keyType = typeOf(variable.mapKeyType);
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
  return columns;
}

function fieldsOf(column: Column): Column[] {
  if (column.type?.kind !== 'struct') return [column];
  return column.type.fields.map(({ name, dataType }) => ({
    name,
    type: dataType,
    values: column.values.map((value) => (value as Record<string, unknown> | null)?.[name]),
  }));
}
