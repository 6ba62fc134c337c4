// The release, built from this repository's history, and two projects that differ only in the build that they have.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { RELEASE } from '../support/release.js';
import { ROOT, shell } from './project.js';
import { newProject, tarball } from './shared.js';

export const source = newProject('release');
export const released = newProject('with the release');
export const current = newProject('with this build');

export async function setUpProjects() {
  await shell(ROOT, `git archive ${RELEASE} | tar -x -C '${source}'`);
  // What the release's manual and tests had.
  const tools =
    'vitest@4 fast-check@4 typescript@5.9 @types/node@20 arquero@8 jest@30 ts-jest@29 @types/jest@30';
  await Promise.all([installRelease(), shell(current, `npm install --save-dev ${tarball()} ${tools}`)]);
  for (const project of [released, current]) {
    cpSync(join(ROOT, 'test/package/saved-by-release'), join(project, 'saved'), { recursive: true });
    cpSync(join(source, 'examples'), join(project, 'examples'), { recursive: true });
  }
}

async function installRelease() {
  // Nothing is compiled against it, so it needs no declarations.
  await shell(source, 'npm ci --ignore-scripts && npx tsdown --no-dts && npm pkg delete scripts && npm pack');
  await shell(released, `npm install --save-dev '${source}'/*.tgz arquero@8`);
}
