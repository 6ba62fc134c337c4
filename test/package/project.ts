// Projects outside the checkout, as a user would have them. They need the npm registry.
import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

// The variables through which npm and Vitest would pass this project's settings on.
const INHERITED = /^(npm_(package|lifecycle|config_local)|VITEST|NODE_(ENV|PATH)$)/;

function environment() {
  const own = Object.entries(process.env).filter(([name]) => !INHERITED.test(name));
  const env = { ...Object.fromEntries(own), NO_COLOR: '1' };
  // npm puts this project's tools on the path, where they would stand in for one that the user lacks.
  env.PATH = env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter);
  return { ...env, npm_config_audit: 'false', npm_config_fund: 'false' };
}

/** The output of a command that has to succeed. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env: environment(), encoding: 'utf8' });
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout + stderr;
}

/** Runs a shell script that has to succeed, beside others. `node` is a folder with the Node to use. */
export async function shell(cwd, script, node) {
  const env = environment();
  if (node) env.PATH = node + delimiter + env.PATH;
  try {
    const { stdout, stderr } = await promisify(execFile)('sh', ['-ec', script], { cwd, env, maxBuffer: 1e8 });
    return stdout + stderr;
  } catch (error) {
    throw new Error(`${script}\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

export function write(folder, file, text) {
  mkdirSync(dirname(join(folder, file)), { recursive: true });
  writeFileSync(join(folder, file), text);
}

/** Builds the package, and returns the path of its tarball. */
export function pack(folder) {
  run(ROOT, 'npm', 'pack', '--pack-destination', folder);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
}
