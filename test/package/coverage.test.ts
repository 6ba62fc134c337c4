// checkJob reads the text of a job's functions, which test runners and their coverage tools rewrite.
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, shell } from './project.js';
import { newProject, tarball } from './shared.js';

const project = newProject('covered', { jest: { transform: { '\\.ts$': '@swc/jest' } } });
const read = (file) => readFileSync(join(project, file), 'utf8');
let uncovered;

async function foundBy(command) {
  rmSync(join(project, 'found.json'), { force: true });
  const output = await shell(project, `npx ${command}`);
  return { output, found: JSON.parse(read('found.json')) };
}

beforeAll(async () => {
  const vitest = 'vitest@4 @vitest/coverage-v8@4 @vitest/coverage-istanbul@4';
  await shell(
    project,
    `npm install --save-dev ${tarball()} fast-check@4 ${vitest} jest@30 @swc/core @swc/jest`,
  );
  cpSync(join(ROOT, 'test/package/covered-project'), project, { recursive: true });
  uncovered = (await foundBy('vitest run --globals')).found;
});

test('the words and numbers of a job are found, with the line that throws', () => {
  const [door, bell] = uncovered;
  const lineOf = (text) => `door.ts:${read('door.ts').split(text)[0].split('\n').length}`;
  expect(door.rows).toMatchObject([
    { action: 'LOCK' },
    { action: 'crowbar' },
    { action: 'PUSH', force: 3000 },
  ]);
  expect(bell.rows.map(({ action }) => action)).toEqual(Array(30).fill('RING'));
  expect([door.line, bell.line]).toEqual([lineOf('The door broke'), lineOf('The bell broke')]);
});

test.each([
  'vitest run --globals --coverage --coverage.provider=v8',
  'vitest run --globals --coverage --coverage.provider=istanbul',
  'jest --coverage --coverageProvider=v8',
  'jest --coverage --coverageProvider=babel',
])('a seed makes the very same search under %s', async (command) => {
  const { output, found } = await foundBy(command);
  expect(output).toMatch(/door\.ts +\| +100/);
  expect(found).toEqual(uncovered);
});
