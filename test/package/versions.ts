// The versions that are tried are those in the manual's table, so that it cannot claim others.
import { inject } from 'vitest';
import { textOf } from './doc-pages.js';

const ROWS = Array.from(textOf('docs/getting-started.md').matchAll(/^\|(?: *[\d.]+ *\|){5}$/gm), ([line]) => {
  const [node, vitest, jest, fastCheck, typescript] = line.match(/[\d.]+/g);
  return { node, vitest, jest, fastCheck, typescript };
});

export const [OLDEST, NEWEST] = [ROWS[0], ROWS.at(-1)];
export const EVERY_VERSION = inject('everyVersion') ?? false;
export const VERSIONS = EVERY_VERSION ? ROWS : [OLDEST, NEWEST];

/** The releases of DuckDB that docs/guides/sql.md names, oldest first. */
export const DUCKDB = /Versions ([\d.]+) and ([\d.]+)\s+are supported/
  .exec(textOf('docs/guides/sql.md'))
  .slice(1);

export const majorOf = (version) => parseInt(version, 10);
