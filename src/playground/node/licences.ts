import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The notices of the npm packages that these files belong to. Packages with the same notice share it. */
export function licencesOf(paths: Iterable<string>, from: string): string {
  const folders = new Set(
    Array.from(
      paths,
      (path) => /^(?!\(disabled\))(?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
    ).flat(),
  );
  const namesByNotice = new Map<string, Set<string>>();
  for (const folder of [...folders].sort()) {
    const [name, notice] = noticeIn(resolve(from, folder));
    namesByNotice.set(notice, (namesByNotice.get(notice) ?? new Set<string>()).add(name));
  }
  return Array.from(
    namesByNotice,
    ([notice, names]) => `== ${[...names].join(', ')} ==\n\n${notice}\n\n`,
  ).join('');
}

function noticeIn(folder: string): [name: string, notice: string] {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8').trim();
  const files = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? entry.name : [],
  );
  const { name = folder.split(/node_modules[\\/]/).at(-1)!, license = 'not stated' } = (
    files.includes('package.json') ? JSON.parse(read('package.json')) : {}
  ) as { name?: string; license?: string };
  const notices = files.filter((file) => /^(licen[cs]e|notice|copying)/i.test(file)).map(read);
  return [name, notices.join('\n\n') || `Licence: ${license}.`];
}
