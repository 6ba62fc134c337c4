// What needs no installation: that every block of the manual has a test, and that every link leads somewhere.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { blocksOf, codeOf, filesOf, PAGES, textOf } from './doc-pages.js';
import { ROOT } from './project.js';

// package.test.ts checks ts and text on every page. These are in install.test.ts, in package.test.ts for the command,
// and in spark-page.live.test.ts.
const ALSO_CHECKED = {
  'README.md': ['sh'],
  'docs/getting-started.md': ['sh', 'js', 'jsonc'],
  'docs/guides/files.md': ['csv', 'console'],
  'docs/guides/kafka.md': ['python'],
  'docs/guides/spark.md': ['jsonl', 'python', 'console'],
};

// Their signatures are compared with the source in test/reference.
const alsoCheckedOn = (page) =>
  page.startsWith('docs/reference/api/') ? ['typescript'] : (ALSO_CHECKED[page] ?? []);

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
    expect(['ts', 'text', ...alsoCheckedOn(page)]).toEqual(expect.arrayContaining(kinds));
  });

  test('has no dead link', () => {
    const dead = [...textOf(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(dead.map(([link]) => link)).toEqual([]);
  });
});

// kafka.live.test.ts runs those files.
test.each(['job.ts', 'main.py'])("the Kafka guide's %s is that of the example", (file) => {
  expect(filesOf('docs/guides/kafka.md').get(file).replace(/.*\n/, '')).toBe(
    textOf(`examples/kafka/${file}`),
  );
});

test('every page can be reached from the README', () => {
  const reached = new Set(['README.md']);
  for (const page of reached) {
    for (const [, path] of textOf(page).matchAll(/\]\(([^)#]+)/g)) {
      const target = join(dirname(page), path);
      for (const each of [target, join(target, 'README.md')]) if (PAGES.includes(each)) reached.add(each);
    }
  }
  expect(PAGES.filter((page) => !reached.has(page))).toEqual([]);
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
