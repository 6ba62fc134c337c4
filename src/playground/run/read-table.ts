import { InputError } from '../../ingest/input.js';
import { Notes } from '../../ingest/notes.js';
import { openRows } from '../../ingest/open-rows.js';
import { TimeZone } from '../../ingest/time-zone.js';
import type { SourceRole } from '../../job/source-roles.js';
import type { SourcedBatch } from '../../properties/sourced-rows.js';
import { StructType } from '../../schema/types/data-type.js';
import type { PlayFlags } from '../project.js';
import type { SourceView } from '../protocol.js';
import { cellOf, type Table, type TableRow } from '../table/table.js';
import { Stop } from './stop.js';

const typeOf = ({ type }: SourceRole, { inferredType }: Table): StructType =>
  type ?? (inferredType ? StructType.fromDDL(inferredType) : new StructType());

export function sourceViews(roles: readonly SourceRole[], table: Table): SourceView[] {
  return roles.map((role) => ({
    name: role.name ?? '',
    columns: typeOf(role, table).fields.map(({ name, dataType }) => ({
      name,
      type: dataType.simpleString(),
    })),
    timeColumn: role.timeColumn,
  }));
}

/** The values that the table's text stands for. Each source's rows go through the command's readers as JSON Lines. */
export async function readTable(
  table: Table,
  roles: readonly SourceRole[],
  { timeZone = 'UTC', dateOrder, timeUnit }: PlayFlags,
  say: (note: string) => void,
): Promise<SourcedBatch[]> {
  const all = table.batches.flatMap(({ rows }, batch) =>
    rows.map((row, index) => ({ ...row, batch, index, role: roleOf(row, roles), value: {} })),
  );
  const stray = all.find(({ role }) => !role);
  if (stray)
    throw badRow(stray, `The job has no source '${stray.source}'. Choose another, or remove the row.`);

  const options = { verbatim: true, wholeLines: false, decimalMark: 'point', dateOrder, timeUnit } as const;
  const settings = { options, zone: TimeZone.named(timeZone)!, notes: new Notes(say) };
  for (const role of roles) {
    const own = all.filter((row) => row.role === role);
    const type = typeOf(role, table);
    const columns = type.fieldNames();
    const lines = own.map(({ cells }) =>
      JSON.stringify(Object.fromEntries(columns.map((column) => [column, cellOf(cells, column)]))),
    );
    // eslint-disable-next-line @typescript-eslint/require-await
    const read = async function* () {
      yield new TextEncoder().encode(lines.join('\n'));
    };
    const rows = (await openRows([{ name: 'the table', read }], { ...role, type }, settings, roles))!;
    for (const row of own) {
      try {
        row.value = (await rows.peek())!.row;
        rows.advance();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const message = error.message.replace(/^the table, line \d+, c/, 'The c').replace(/ --mode .*/, '');
        throw badRow(row, message, /^The column '([^'.[]*)/.exec(message)?.[1]);
      }
    }
  }
  let next = 0;
  return table.batches.map(({ processingTime, rows }) => ({
    processingTime,
    rows: all
      .slice(next, (next += rows.length))
      .map(({ role, value }) => ({ source: role!.name, row: value })),
  }));
}

const roleOf = ({ source }: TableRow, roles: readonly SourceRole[]): SourceRole | undefined =>
  roles.length === 1 ? roles[0] : roles.find(({ name }) => name === source);

const badRow = ({ batch, index }: { batch: number; index: number }, message: string, column?: string): Stop =>
  new Stop({ title: 'A row cannot be read', message, cell: { batch, index, column } });
