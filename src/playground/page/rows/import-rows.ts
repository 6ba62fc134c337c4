import { counted } from '../../../schema/show/phrases.js';
import { toBase64 } from '../../../support/base64.js';
import { LIMITS, type InputFile } from '../../project.js';
import { countRows } from '../../table/table.js';
import { say } from '../parts/toast.js';
import { input, PATIENCE_MS, problemOf } from '../state/results.js';
import { editTable, table, undo } from '../state/rows.js';
import { Runner } from '../state/runner.js';
import { scene } from '../state/scene.js';

/** A file, or pasted text. */
export type Incoming = File | string;

/**
 * Replaces the rows of a source, and keeps those of the others. A file that is named after a source goes to that one.
 * If nothing could be replaced, it gives the reason.
 */
export async function importRows(
  incoming: readonly Incoming[],
  chosen?: string,
): Promise<string | undefined> {
  const names = input.value?.sources.map(({ name }) => name) ?? [];
  const sourceOf = (item: Incoming): string | undefined =>
    names.length < 2
      ? undefined
      : (names.find((name) => item instanceof File && item.name.startsWith(`${name}.`)) ?? chosen);
  if (names.length > 1 && incoming.some((item) => sourceOf(item) === undefined))
    return 'The job has several sources. Choose the one that these rows are for.';

  const inputs = await Promise.all(incoming.map((item) => inputOf(item, sourceOf(item), LIMITS.bytes)));
  for (const name of names.length < 2 ? [] : names) {
    if (inputs.some(({ source }) => source === name)) continue;
    const rows = table.value!.batches.flatMap(({ rows }) => rows.filter(({ source }) => source === name));
    inputs.push(await inputOf(rows.map(({ cells }) => JSON.stringify(cells)).join('\n'), name, Infinity));
  }

  const [runner, asked] = [new Runner(), scene.value];
  try {
    const read = await runner.call('read', { scene: asked, inputs }, PATIENCE_MS);
    if (!read.table) return read.problem!.message;
    if (asked.project.id !== scene.value.project.id) return undefined;
    editTable(read.table);
    say([`The table now has ${counted(countRows(read.table), 'row')}.`, ...read.notes].join(' '), {
      label: 'Undo',
      act: undo,
    });
    return undefined;
  } catch (error) {
    return problemOf(error).message;
  } finally {
    runner.stop();
  }
}

async function inputOf(item: Incoming, source: string | undefined, room: number): Promise<InputFile> {
  const file = item instanceof File ? item : new File([item], 'The pasted text');
  const bytes = new Uint8Array(await file.slice(0, Math.min(room, file.size)).arrayBuffer());
  return { name: file.name, source, base64: toBase64(bytes), isCut: file.size > room };
}
