import type { StructType } from '../schema/types/data-type.js';
import type { Input } from './input.js';
import { interleave, type OpenSource } from './interleave.js';
import { openRows, type RowSettings, type SourceSchema } from './open-rows.js';
import type { RowQueue } from './rows.js';

/** The rows of all sources in the order in which they are run, and the schema of each source that has one. */
export async function openSources<Source extends SourceSchema & { readonly inputs: readonly Input[] }>(
  sources: readonly Source[],
  settings: RowSettings,
  settingsOf?: (source: Source) => Partial<RowSettings>,
): Promise<{ rows: RowQueue; types: Map<string | undefined, StructType> }> {
  const open: OpenSource[] = [];
  const types = new Map<string | undefined, StructType>();
  for (const source of sources) {
    const rows = await openRows(source.inputs, source, { ...settings, ...settingsOf?.(source) }, sources);
    if (!rows) continue;
    types.set(source.name, rows.type);
    if (source.inputs.length > 0) open.push({ rows, timeColumn: source.timeColumn });
  }
  return { rows: interleave(open, settings.clockColumn !== undefined), types };
}
