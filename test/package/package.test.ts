// The tarball, and the manual against it. install.test.ts and runners.test.ts have the test runners.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { compileEachAlone, manualsCompilerOptions } from './compile.js';
import { blocksOf, codeOf, filesOf, PAGES, runConsoleBlocks, writeFilesOf } from './doc-pages.js';
import { ROOT, run, write } from './project.js';
import { newProject, tarball } from './shared.js';

test('the tarball is clean under publint and Are The Types Wrong', () => {
  expect(run(ROOT, 'npx', 'publint', '--strict', tarball())).toContain('All good');
  expect(run(ROOT, 'npx', 'attw', tarball())).toContain('No problems found');
});

describe('installed from a tarball', () => {
  const project = newProject('a project');
  const pages = PAGES.filter((page) => blocksOf(page).some(({ kind }) => kind === 'ts' || kind === 'text'));
  const folderOf = (page) => join('manual', page.replace(/\W/g, '-'));

  beforeAll(() => {
    run(
      project,
      'npm',
      'install',
      '--save-dev',
      tarball(),
      'vitest',
      'fast-check',
      'typescript',
      '@types/node',
      '@duckdb/node-api',
    );
    for (const page of pages) {
      const folder = join(project, folderOf(page));
      // The test for Jest is compiled and run in runners.test.ts.
      for (const [file, code] of filesOf(page)) if (!file.startsWith('jest/')) write(folder, file, code);
      // The last test gives Vitest one to run, on a page that has none.
      const ending = "(await import('vitest')).test('the page ran', () => {});\nexport {};";
      const code = codeOf(page, 'ts').join('');
      if (code) write(folder, 'page.test.ts', code + ending);
    }
  });

  test('every TypeScript file of the manual compiles alone', async () => {
    const programs = pages.flatMap((page) =>
      readdirSync(join(project, folderOf(page)))
        .filter((file) => file.endsWith('.ts'))
        .map((file) => ({ file: join(folderOf(page), file), options: manualsCompilerOptions() })),
    );
    expect(await compileEachAlone(project, programs)).toEqual([]);
  });

  test('every TypeScript block of the manual runs, and prints the text blocks of its page', () => {
    const printed = run(project, 'npx', 'vitest', 'run', '--dir', 'manual', '--silent=false');
    for (const text of pages.flatMap((page) => codeOf(page, 'text'))) expect(printed).toContain(text);
  });

  test('the command prints what its page says', () => {
    writeFilesOf('docs/guides/files.md', join(project, 'command'));
    write(project, 'command/package.json', '{ "type": "module" }');
    runConsoleBlocks('docs/guides/files.md', join(project, 'command'));
  });
});

test('npm start shows a session that a timer closed', () => {
  expect(run(ROOT, 'npm', 'start')).toContain('|  u1|2026-03-02 09:00:00|     25|    3|');
});
