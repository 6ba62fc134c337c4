// One folder outside the checkout for a whole run, so that its files can share a build.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup(project) {
  const scratch = mkdtempSync(join(tmpdir(), 'tws-package-'));
  project.provide('scratch', scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}
