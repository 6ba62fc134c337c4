// What the files of one run share. Each thing is made when it is first needed.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { pack, run, write } from './project.js';

const scratch = inject('scratch');

export function tarball() {
  const packed = readdirSync(scratch).find((name) => name.endsWith('.tgz'));
  return packed ? join(scratch, packed) : pack(scratch);
}

export function newProject(name, manifest = {}) {
  write(join(scratch, name), 'package.json', JSON.stringify(manifest));
  return join(scratch, name);
}

/** The folder that holds this version of Node. */
export function nodeOf(version) {
  const project = join(scratch, `node-${version}`);
  if (!existsSync(project)) run(newProject(`node-${version}`), 'npm', 'install', `node@${version}`);
  const folder = join(project, 'node_modules/node/bin');
  expect(run(project, join(folder, 'node'), '--version')).toMatch(`v${version}`);
  return folder;
}
