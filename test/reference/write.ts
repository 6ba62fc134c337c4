// npm run reference: writes the pages of the exports, and gives each new error condition an entry.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { API_FOLDER, apiPages } from './api-pages.js';
import {
  conditionsWithoutEntry,
  entriesWithoutCondition,
  ERRORS_PAGE,
  withNewEntries,
} from './errors-page.js';
import { ROOT, textOf } from './source.js';

const { pages, undocumented } = await apiPages();
const errors = withNewEntries(textOf(ERRORS_PAGE));

rmSync(join(ROOT, API_FOLDER), { recursive: true, force: true });
mkdirSync(join(ROOT, API_FOLDER));
for (const [path, text] of [...pages, [ERRORS_PAGE, errors]]) writeFileSync(join(ROOT, path), text);

const toDo = [
  ...undocumented.map((place) => `${place} needs a doc comment.`),
  ...conditionsWithoutEntry(errors).map(
    ({ name, place }) => `${place} ${name} needs an entry in ${ERRORS_PAGE}.`,
  ),
  ...entriesWithoutCondition(errors).map((name) => `Nothing throws ${name}. Remove it from ${ERRORS_PAGE}.`),
];
for (const line of toDo) console.error(line);
process.exitCode = toDo.length > 0 ? 1 : 0;
