import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Project } from '../../playground/project.js';
import type { OwnFiles } from './own-files.js';

const POLL_MS = 100;

/**
 * Reads the files again whenever one changes, until the function that it gives is called. It looks rather than
 * listens, since editors save by renaming, and shared folders send no events.
 */
export function follow(own: OwnFiles, first: Project, onChange: (project: Project) => void): () => void {
  let isStopped = false;
  void (async () => {
    let [last, seen] = [first, ''];
    while (!isStopped) {
      // Taken before the reading, so that a save during it leads to another.
      const now = signatureOf(own.paths);
      if (now !== seen) {
        seen = now;
        const project = await own.read().catch((error: Error) => ({
          ...last,
          problem: { title: 'The files cannot be read', message: error.message },
        }));
        if (JSON.stringify(project) !== JSON.stringify(last)) onChange((last = project));
      }
      await setTimeout(POLL_MS);
    }
  })();
  return () => void (isStopped = true);
}

/** With their folders, which change when a file that was missing appears. */
function signatureOf(paths: readonly string[]): string {
  return Array.from(new Set([...paths, ...paths.map(dirname)]), (path) => {
    try {
      const { ino, size, ctimeMs } = statSync(path);
      return [ino, size, ctimeMs];
    } catch {
      return 'gone';
    }
  }).join();
}
