// Reads the code blocks of the manual. docs/internals/development.md says how each kind is checked.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';
import { ROOT, run, write } from './project.js';

export const PAGES = ['README.md', ...['docs', 'examples'].flatMap(pagesIn)];

function pagesIn(folder) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .filter((file) => file.endsWith('.md'))
    .map((file) => `${folder}/${file}`);
}

export const textOf = (page) => readFileSync(resolve(ROOT, page), 'utf8');

/** A block is a file if its first line is a comment with the name, or, for data, if the line before has the name. */
export function blocksOf(page) {
  return Array.from(
    textOf(page).matchAll(/(?<=^(.*)\n\n)```(\w*)\n([^]*?)^```$/gm),
    ([, before, kind, code]) => ({
      kind,
      code,
      file: ['csv', 'jsonl'].includes(kind)
        ? /`([\w./-]+)`:?$/.exec(before)[1]
        : /^(?:\/\/|#) ([\w./-]+\.\w+)(, continued)?\n/.exec(code)?.[1],
    }),
  );
}

export const codeOf = (page, kind) =>
  blocksOf(page).flatMap((block) => (block.kind === kind && !block.file ? block.code : []));

/** The text of each file, by its name. A block that starts with `// name.ts, continued` adds to that file. */
export function filesOf(page) {
  const files = new Map();
  for (const { file, code } of blocksOf(page))
    if (file) files.set(file, /^.*, continued\n/.test(code) ? `${files.get(file)}\n${code}` : code);
  return files;
}

export function writeFilesOf(page, folder) {
  for (const [file, code] of filesOf(page)) write(folder, file, code);
}

/** Runs each `$ command`, which must print exactly what follows it. */
export function runConsoleBlocks(page, folder) {
  const steps = codeOf(page, 'console').join('').split(/^\$ /m).slice(1);
  expect(steps).not.toEqual([]);
  for (const step of steps) {
    const [command, ...output] = step.split('\n');
    expect(run(folder, 'bash', '-c', `exec 2>&1; ${command}`)).toBe(output.join('\n'));
  }
}
