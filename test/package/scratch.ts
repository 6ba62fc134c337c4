// One folder outside the checkout for a whole run, so that its files can share a build.
import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup(project) {
  const scratch = mkdtempSync(join(tmpdir(), 'tws-package-'));
  project.provide('scratch', scratch);
  // Not rmSync, during which Vitest would miss that its workers have ended.
  return () => rm(scratch, { recursive: true, force: true });
}
