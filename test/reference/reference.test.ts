// The reference against the source. `npm run reference` brings it up to date.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as main from 'tws-tester';
import * as properties from 'tws-tester/fast-check';
import * as sql from 'tws-tester/sql';
import { API_FOLDER, apiPages } from './api-pages.js';
import {
  conditionsWithoutEntry,
  entriesWithoutCondition,
  ERRORS_PAGE,
  withNewEntries,
} from './errors-page.js';
import { ROOT, textOf } from './source.js';

const { pages, undocumented } = await apiPages();

describe('the pages of the exports', () => {
  test('are what npm run reference writes', () => {
    const paths = readdirSync(join(ROOT, API_FOLDER)).map((name) => `${API_FOLDER}/${name}`);
    expect(paths.sort()).toEqual([...pages.keys()].sort());
    for (const [path, text] of pages) expect(textOf(path), `${path} is stale`).toBe(text);
  });

  test('have an entry for everything that can be imported', () => {
    const text = [...pages.values()].join('');
    const names = Object.keys({ ...main, ...properties, ...sql });
    expect(names.filter((name) => !text.includes(`\n## \`${name}\`\n`))).toEqual([]);
  });

  test('describe each export, and each type that a signature names', () => {
    expect(undocumented).toEqual([]);
  });
});

describe('the page of errors', () => {
  const page = textOf(ERRORS_PAGE);
  const without = (name) => page.replace(new RegExp(`### \`${name}\`\n[^#]*`), '');

  test('has every condition, and no others', () => {
    expect(conditionsWithoutEntry(page)).toEqual([]);
    expect(entriesWithoutCondition(page)).toEqual([]);
  });

  test.each([
    ['is written where it is thrown', 'TESTER_CLOSED'],
    ['is passed to a helper', 'INVALID_TIMEOUT_CONF'],
    ["is a parameter's default", 'INVALID_FRAME'],
    ['is put together from parts', 'INVALID_CHECKPOINT.EDITED'],
    ['comes from a codec', 'NULL_MAP_KEY'],
  ])('is found to lack a condition that %s', (_, name) => {
    expect(conditionsWithoutEntry(without(name))).toContainEqual(expect.objectContaining({ name }));
  });

  test('is found to have a condition that nothing throws', () => {
    expect(entriesWithoutCondition(`${page}\n### \`NO_SUCH_ERROR\`\n\nText.\n`)).toContain('NO_SUCH_ERROR');
  });

  test('gains an entry for a new condition, with the remedy from its message', () => {
    expect(withNewEntries(without('TESTER_CLOSED'))).toMatch(
      /### `TESTER_CLOSED`\n\n.*Make a new tester\.\n/,
    );
  });
});
