// The manual's commands, to the letter, as a new user would run them: with the newest packages that npm gives.
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { codeOf, writeFilesOf } from './doc-pages.js';
import { ROOT, run, shell } from './project.js';
import { newProject, nodeOf, tarball } from './shared.js';
import { EVERY_VERSION, majorOf, NEWEST, VERSIONS } from './versions.js';

const GIT_URL = 'git+file:///path/to/tws-tester';
const NODES = [...new Set(VERSIONS.map(({ node }) => majorOf(node)))];
const clone = newProject('clone');

beforeAll(() => {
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
  tarball();
  NODES.forEach(nodeOf);
});

describe.concurrent.each(NODES)('on Node %i', (version) => {
  function follow(page, blocks, source) {
    const project = newProject(`${page.replace(/\W/g, '-')}-${version}`);
    writeFilesOf(page, project);
    return shell(project, blocks.join('').replace(GIT_URL, source), nodeOf(version));
  }

  test("the README's first test passes", async () => {
    // From a git URL, npm builds the package again, which is most of the time.
    const fromGit = EVERY_VERSION || version === majorOf(NEWEST.node);
    const blocks = codeOf('README.md', 'sh').slice(1);
    const output = await follow('README.md', blocks, fromGit ? `git+file://${clone}` : tarball());
    expect(output).toMatch(/Tests +2 passed \(2\)/);
  });

  test('getting started compiles, and passes in Vitest and in Jest; SQL then asks for DuckDB', async () => {
    const page = 'docs/getting-started.md';
    const trySql = `cp '${ROOT}test/package/user-project/without-duckdb.mjs' . && node without-duckdb.mjs`;
    const output = await follow(page, [...codeOf(page, 'sh'), trySql], tarball());
    expect(output.match(/DUCKDB_NOT_INSTALLED.*npm install --save-dev @duckdb\/node-api/g)).toHaveLength(2);
    expect(output).toMatch(/Tests +(\d+) passed \(\1\)/);
    expect(output).toMatch(/Tests: +(\d+) passed, \1 total/);
  });
});
