import { batchesOf } from '../../ingest/batches.js';
import { InputError, type Input } from '../../ingest/input.js';
import { Notes } from '../../ingest/notes.js';
import { openSources } from '../../ingest/open-sources.js';
import type { InputRow } from '../../ingest/row-reader.js';
import type { RowQueue } from '../../ingest/rows.js';
import { webDecoder } from '../../ingest/text/decoder.js';
import { TimeZone } from '../../ingest/time-zone.js';
import type { SourceRole } from '../../job/source-roles.js';
import { counted } from '../../schema/show/phrases.js';
import { fromBase64 } from '../../support/base64.js';
import { listNames, showValue } from '../../support/show-value.js';
import { LIMITS, type InputFile, type PlayFlags } from '../project.js';
import { cellsOf } from '../table/cell-text.js';
import type { Table, TableBatch } from '../table/table.js';

const CHUNK_BYTES = 16_384;
const USUAL_BATCHES = 10;

/** Takes the place of a cut file's end, so that the readers do not take half a row for a whole one. */
class Cut extends Error {}

/** Reads files as the command does, and cuts their rows into batches. */
export async function readFiles(
  files: readonly InputFile[],
  roles: readonly SourceRole[],
  flags: PlayFlags,
  say: (note: string) => void,
): Promise<Table> {
  const notes = new Notes(say);
  const sources = roles.map((role) => ({
    ...role,
    inputs: files.filter((file) => roleOf(file, roles) === role).map(inputOf),
  }));
  const zone = TimeZone.named(flags.timeZone ?? 'UTC')!;
  const settings = {
    options: flags,
    zone,
    notes,
    clockColumn: flags.processingTimeColumn,
    loadDecoder: webDecoder,
  };
  const rows: InputRow[] = [];
  let inferredType: string | undefined;
  let limit: string | undefined;
  try {
    const { rows: queue, types } = await openSources(sources, settings);
    if (!roles[0]!.type) inferredType = types.get(undefined)?.toDDL();
    for (let row; rows.length < LIMITS.rows && (row = await queue.peek()); queue.advance()) rows.push(row);
    if (await queue.peek()) limit = `${LIMITS.rows} rows`;
  } catch (error) {
    if (!(error instanceof Cut)) throw error;
    limit = `${LIMITS.bytes / 1000} kB`;
  }

  const size = flags.batchSize ?? Math.max(1, Math.ceil(rows.length / USUAL_BATCHES));
  const batches: TableBatch[] = [];
  for await (const batch of batchesOf(queueOf(rows), size, 0, notes)) {
    const texts = batch.rows.map(({ source = '', row }) => ({ source, cells: cellsOf(row) }));
    batches.push({ processingTime: batch.processingTime, rows: texts });
  }
  const cutNote =
    limit && `The input is cut after ${counted(rows.length, 'row')}. The playground reads at most ${limit}.`;
  return { batches, inferredType, cutNote };
}

function roleOf({ name, source }: InputFile, roles: readonly SourceRole[]): SourceRole {
  const role =
    source === undefined && roles.length === 1 ? roles[0] : roles.find((each) => each.name === source);
  if (role) return role;
  const names = roles.flatMap((each) => each.name ?? []);
  const problem =
    source === undefined
      ? `The input ${name} does not say which source it is for.`
      : `There is no source ${showValue(source)}.`;
  const remedy =
    names.length > 0
      ? `The job has ${listNames(names)}. Give each input as in ${names[0]}=file.csv.`
      : "The job's one source has no name, so give only the file.";
  throw new InputError(`${problem} ${remedy}`);
}

function inputOf({ name, base64, partition, isCut }: InputFile): Input {
  const bytes = fromBase64(base64);
  return {
    name,
    partition: partition && new Map(partition),
    // eslint-disable-next-line @typescript-eslint/require-await
    async *read() {
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
      if (isCut) throw new Cut();
    },
  };
}

function queueOf(rows: readonly InputRow[]): RowQueue {
  let next = 0;
  return { peek: () => Promise.resolve(rows[next]), ready: () => rows[next], advance: () => void next++ };
}
