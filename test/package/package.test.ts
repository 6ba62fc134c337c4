// Installs the package as a user would, outside the checkout. It needs the npm registry.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'tws-package-'));
const repository = join(scratch, 'repository');
const tarball = () =>
  join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );

// Without the variables through which npm and Vitest would pass this project's settings on.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|VITEST)/.test(name),
  ),
);

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env: { ...env, NO_COLOR: '1' },
    encoding: 'utf8',
  });
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout + stderr;
}

beforeAll(() => {
  run(ROOT, 'npm', 'pack', '--pack-destination', scratch);
  // The working tree, not HEAD, so that what is tested is what is being edited.
  for (const file of run(ROOT, 'git', 'ls-files', '-co', '--exclude-standard').trim().split('\n')) {
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  run(repository, 'git', 'init', '-q');
  run(repository, 'git', 'add', '.');
  run(
    repository,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    'commit',
    '-qm',
    'Snapshot',
  );
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test('the tarball is clean under publint and Are The Types Wrong', () => {
  expect(run(ROOT, 'npx', 'publint', '--strict', tarball())).toContain('All good');
  expect(run(ROOT, 'npx', 'attw', tarball())).toContain('No problems found');
});

describe.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(repository)}`],
])('installed from %s', (name, source) => {
  const project = join(scratch, name);
  const write = (file, text) => writeFileSync(join(project, file), text);

  beforeAll(() => {
    mkdirSync(project);
    cpSync(join(ROOT, 'test/package/user-project'), project, { recursive: true });
    write('package.json', JSON.stringify({ private: true, jest: { preset: 'ts-jest' } }));
    write(
      'tsconfig.json',
      JSON.stringify({
        compilerOptions: { strict: true, target: 'es2022', module: 'commonjs' },
        include: ['counter*'],
      }),
    );
    const tools = [
      'jest@30',
      'ts-jest@29',
      '@types/jest@30',
      '@types/node@20',
      'typescript@5.9',
      'vitest@4',
      'fast-check@4',
    ];
    run(project, 'npm', 'install', '--no-audit', '--no-fund', '--save-dev', source(), ...tools);
  });

  test('it brings only luxon and its types', () => {
    const { dependencies } = JSON.parse(
      readFileSync(join(project, 'node_modules/tws-tester/package.json'), 'utf8'),
    );
    expect(Object.keys(dependencies)).toEqual(['@types/luxon', 'luxon']);
  });

  test('a suite passes under Jest, as CommonJS with coverage', () => {
    const output = run(project, 'npx', 'jest', '--coverage', 'counter');
    expect(output).toMatch(/Tests: +(\d+) passed, \1 total/);
    expect(output).toMatch(/counter\.ts +\| +100/);
  });

  test("the same suite and the README's first test pass under Vitest", () => {
    const suite = readFileSync(join(project, 'counter.test.ts'), 'utf8');
    write(
      'under-vitest.test.ts',
      `import { expect, test } from 'vitest';\n${suite.replace('tws-tester/jest', 'tws-tester/vitest')}`,
    );
    write('readme.test.ts', /```ts\n([^]*?)```/.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))[1]);
    expect(run(project, 'npx', 'vitest', 'run', 'under-vitest', 'readme')).toMatch(
      /Test Files +2 passed \(2\)/,
    );
    const flags = [
      '--noEmit',
      '--strict',
      '--skipLibCheck',
      '--module',
      'preserve',
      '--target',
      'es2022',
      '--types',
      'node',
    ];
    expect(run(project, 'npx', 'tsc', ...flags, 'under-vitest.test.ts', 'readme.test.ts')).toBe('');
  });

  test("the matchers are typed for Jest's imported expect too", () => {
    write(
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
});

test('npm start shows a session that a timer closed', () => {
  expect(run(ROOT, 'npm', 'start')).toContain('|  u1|2026-03-02 09:00:00|     25|    3|');
});
