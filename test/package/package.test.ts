// Installs the package as a user would, outside the checkout.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { blocksOf, codeOf, PAGES, runConsoleBlocks, writeFilesOf } from './doc-pages.js';
import { pack, ROOT, run, write } from './project.js';

const scratch = mkdtempSync(join(tmpdir(), 'tws-package-'));
const GETTING_STARTED = 'docs/getting-started.md';
const TYPE_CHECK = 'npx tsc --noEmit --strict --skipLibCheck --module preserve --target es2022 --types node';
let tarball;

beforeAll(() => void (tarball = pack(scratch)));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test('the tarball is clean under publint and Are The Types Wrong', () => {
  expect(run(ROOT, 'npx', 'publint', '--strict', tarball)).toContain('All good');
  expect(run(ROOT, 'npx', 'attw', tarball)).toContain('No problems found');
});

test('getting started works to the letter, from a git URL, in Vitest and in Jest', () => {
  const [clone, project] = [join(scratch, 'clone'), join(scratch, 'beginner')];
  // The working tree, not HEAD, so that what is tested is what is being edited.
  for (const file of run(ROOT, 'git', 'ls-files', '-co', '--exclude-standard').trim().split('\n')) {
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(clone, file));
  }
  run(
    clone,
    'sh',
    '-c',
    'git init -q && git add . && git -c user.name=test -c user.email=test@localhost commit -qm Copy',
  );
  write(project, 'package.json', '{}');
  writeFilesOf(GETTING_STARTED, project);
  const commands = codeOf(GETTING_STARTED, 'sh').join('').replaceAll('/path/to/tws-tester', clone);
  const output = run(project, 'sh', '-ec', commands);
  expect(output).toMatch(/Tests +(\d+) passed \(\1\)/);
  expect(output).toMatch(/Tests: +(\d+) passed, \1 total/);
});

describe('installed from a tarball', () => {
  const project = join(scratch, 'a project');

  beforeAll(() => {
    cpSync(join(ROOT, 'test/package/user-project'), project, { recursive: true });
    write(project, 'package.json', JSON.stringify({ private: true, jest: { preset: 'ts-jest' } }));
    const compilerOptions = { strict: true, target: 'es2022', module: 'commonjs' };
    write(project, 'tsconfig.json', JSON.stringify({ compilerOptions, include: ['counter*'] }));
    const tools = 'jest@30 ts-jest@29 @types/jest@30 @types/node@20 typescript@5.9 vitest@4 fast-check@4';
    run(project, 'npm', 'install', '--save-dev', tarball, ...tools.split(' '));
  });

  test('a suite passes under Jest, as CommonJS with coverage', () => {
    const output = run(project, 'npx', 'jest', '--coverage', 'counter');
    expect(output).toMatch(/Tests: +(\d+) passed, \1 total/);
    expect(output).toMatch(/counter\.ts +\| +100/);
  });

  test('the same suite passes under Vitest', () => {
    const suite = readFileSync(join(project, 'counter.test.ts'), 'utf8').replace(
      'tester/jest',
      'tester/vitest',
    );
    write(project, 'under-vitest.test.ts', `import { expect, test } from 'vitest';\n${suite}`);
    expect(run(project, 'npx', 'vitest', 'run', 'under-vitest')).toMatch(/Test Files +1 passed \(1\)/);
    expect(run(project, 'sh', '-c', `${TYPE_CHECK} under-vitest.test.ts`)).toBe('');
  });

  test("the matchers are typed for Jest's imported expect too", () => {
    write(
      project,
      'imported.test.ts',
      `import { expect, test } from '@jest/globals';\n${readFileSync(join(project, 'counter.test.ts'), 'utf8')}`,
    );
    expect(run(project, 'npx', 'jest', '--injectGlobals=false', 'imported')).toMatch(
      /Tests: +(\d+) passed, \1 total/,
    );
  });

  test('its declarations compile as ESM and as CommonJS', () => {
    for (const file of ['as-module.mts', 'as-common.cts'])
      cpSync(join(project, 'counter.ts'), join(project, file));
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--types', 'node'];
    expect(run(project, 'npx', 'tsc', ...flags, 'as-module.mts', 'as-common.cts')).toBe('');
  });

  test('its two builds work together', () => {
    expect(run(project, 'node', 'both-copies.mjs')).toBe('');
  });

  test('every TypeScript block of the manual compiles and runs, and prints the text blocks of its page', () => {
    const pages = PAGES.filter((page) => blocksOf(page).length > 0);
    for (const page of pages) {
      const folder = join(project, 'manual', page.replace(/\W/g, '-'));
      writeFilesOf(page, folder);
      // The last test gives Vitest one to run, on a page that has none.
      const ending = "(await import('vitest')).test('the page ran', () => {});\nexport {};";
      write(folder, 'page.test.ts', codeOf(page, 'ts').join('') + ending);
    }
    // The test for Jest is compiled and run in getting started.
    rmSync(join(project, 'manual/docs-getting-started-md/jest'), { recursive: true });
    expect(run(project, 'sh', '-c', `${TYPE_CHECK} manual/*/*.ts`)).toBe('');
    const printed = run(project, 'npx', 'vitest', 'run', '--dir', 'manual', '--no-isolate', '--silent=false');
    for (const text of pages.flatMap((page) => codeOf(page, 'text'))) expect(printed).toContain(text);
  });

  test('the command prints what its page says', () => {
    writeFilesOf('docs/command.md', join(project, 'command'));
    write(project, 'command/package.json', '{ "type": "module" }');
    runConsoleBlocks('docs/command.md', join(project, 'command'));
  });
});

test('npm start shows a session that a timer closed', () => {
  expect(run(ROOT, 'npm', 'start')).toContain('|  u1|2026-03-02 09:00:00|     25|    3|');
});
