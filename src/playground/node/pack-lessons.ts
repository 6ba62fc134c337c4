import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Marked } from 'marked';
import { LESSON_FILES, type Lesson, type PlayFlags, type Project } from '../project.js';
import { bundleFiles } from './bundle-files.js';

type Settings = Record<string, PlayFlags & { entry?: string }>;

const markdown = new Marked({
  renderer: {
    // The page has the other lessons, but none of the other files.
    link({ href, tokens }) {
      const [text, lesson] = [this.parser.parseInline(tokens), /^\.\.\/(\d\d-[\w-]+)\/?$/.exec(href)?.[1]];
      return lesson ? `<a href="#${lesson}">${text}</a>` : text;
    },
  },
});

/** Every lesson in the folder of examples, as a project for the page. */
export async function packLessons(examples: string): Promise<Project[]> {
  const settings = JSON.parse(readFileSync(join(examples, 'playground.json'), 'utf8')) as Settings;
  const ids = readdirSync(examples).filter((name) => /^\d\d-/.test(name));
  return Promise.all(ids.sort().map((id) => packLesson(join(examples, id), settings[id])));
}

async function packLesson(
  folder: string,
  { entry = 'job.ts', ...flags }: Settings[string] = {},
): Promise<Project> {
  const names = readdirSync(folder).sort();
  const others = Object.values(LESSON_FILES).filter((name) => names.includes(name));
  const { files, packages, licences, problem } = await bundleFiles(
    join(folder, entry),
    others.map((name) => join(folder, name)),
  );
  if (problem) throw new Error(`${folder}: ${problem.message}`);
  const inputs = names
    .filter((name) => name.endsWith('.csv'))
    .map((name) => ({
      name,
      source: name === 'events.csv' ? undefined : basename(name, '.csv'),
      base64: readFileSync(join(folder, name), 'base64'),
    }));
  // The page compiles a lesson itself, as it must after the first edit.
  const sources = Object.entries(files).map(
    ([name, { text, imports }]) => [name, { text, imports }] as const,
  );
  const text = textOf(join(folder, 'README.md'));
  return {
    id: basename(folder),
    ...text,
    entry,
    files: Object.fromEntries(sources),
    packages,
    licences,
    inputs,
    flags,
  };
}

/** What follows under a heading is about the lesson's tests and files, which the page does not have. */
function textOf(readme: string): { title: string; lesson: Lesson } {
  const parts = /^# (.*)\n([^]*)(\*\*The usual mistake\*\*[^]*)(\*\*Your task\*\*[^]*?)(?:\n## |$)/.exec(
    readFileSync(readme, 'utf8').replaceAll('\r\n', '\n'),
  );
  if (!parts) throw new Error(`${readme} needs a title, the idea, **The usual mistake** and **Your task**.`);
  const htmlOf = (part: number): string => markdown.parse(parts[part]!, { async: false });
  return { title: parts[1]!, lesson: { ideaHtml: htmlOf(2), mistakeHtml: htmlOf(3), taskHtml: htmlOf(4) } };
}
