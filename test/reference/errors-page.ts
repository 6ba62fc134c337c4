// Holds docs/reference/errors.md, whose entries are edited in place, against the conditions in the source.
import { conditions } from './conditions.js';

export const ERRORS_PAGE = 'docs/reference/errors.md';
const OTHERS = '## Other errors';

const entriesOf = (page: string) => Array.from(page.matchAll(/^### `(.+)`\n\n[^#\n]/gm), ([, name]) => name);

/** A subclass has an entry of its own, or is named in that of its class. */
function hasEntry(page: string, name: string): boolean {
  const [parent, subclass] = name.split('.');
  const parentsText = page.split(`### \`${parent}\`\n`)[1]?.split('\n#')[0];
  return entriesOf(page).includes(name) || (parentsText?.includes(`\`${subclass}\``) ?? false);
}

export const conditionsWithoutEntry = (page: string) =>
  conditions.filter(({ name }) => !hasEntry(page, name));

export const entriesWithoutCondition = (page: string) =>
  entriesOf(page).filter(
    (entry) => !conditions.some(({ name }) => [name, name.split('.')[0]].includes(entry)),
  );

/** A new condition's entry starts as its message, which has the remedy. One that is put together elsewhere is left out. */
export function withNewEntries(page: string): string {
  for (const { name, message } of conditionsWithoutEntry(page)) {
    if (hasEntry(page, name) || !/^[A-Z_.]+$/.test(name) || !/\w{2}.*\. .*\w{2}/.test(message)) continue;
    if (!page.includes(OTHERS)) page += `\n${OTHERS}\n`;
    page += `\n### \`${name}\`\n\n${message
      .replace(/\s+/g, ' ')
      .replace(/[*_<[]/g, '\\$&')
      .trim()}\n`;
  }
  return page;
}
