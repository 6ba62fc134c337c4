// What needs no installation: that every block of the manual has a test, and that every link leads somewhere.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { blocksOf, codeOf, PAGES, textOf } from './doc-pages.js';
import { ROOT } from './project.js';

// package.test.ts checks ts and text on every page. These are in install.test.ts, in package.test.ts for the command,
// and in spark-page.live.test.ts.
const ALSO_CHECKED = {
  'README.md': ['sh'],
  'docs/getting-started.md': ['sh', 'js', 'jsonc'],
  'docs/reference/command.md': ['csv', 'console'],
  'docs/guides/spark.md': ['jsonl', 'python', 'console'],
};

const anchorsOf = (page) =>
  Array.from(textOf(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe.each(PAGES)('%s', (page) => {
  test('has only blocks that a test checks', () => {
    const kinds = blocksOf(page).map(({ kind }) => kind);
    expect(kinds).toHaveLength(textOf(page).split('```').length >> 1);
    expect(['ts', 'text', ...(ALSO_CHECKED[page] ?? [])]).toEqual(expect.arrayContaining(kinds));
  });

  test('has no dead link', () => {
    const dead = [...textOf(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(dead.map(([link]) => link)).toEqual([]);
  });
});

// install.test.ts runs the README's other commands, and package.test.ts runs npm start.
test("the README's commands for a clone are among those that CI runs", () => {
  const commandsIn = (text) =>
    text
      .replace(/ *#.*/g, '')
      .trim()
      .split(/\n| && /);
  const tested = ['npm start', ...commandsIn(textOf('.ci/run'))];
  expect(tested).toEqual(expect.arrayContaining(commandsIn(codeOf('README.md', 'sh')[0])));
});
