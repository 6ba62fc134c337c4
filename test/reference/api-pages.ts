// The pages of docs/reference/api: one for each topic, and a list of what each entry point exports.
import type ts from 'typescript';
import { Entries } from './entries.js';
import { docOf, entryPoints, exportsOf, isValue, pathOf } from './source.js';

export const API_FOLDER = 'docs/reference/api';

/** An export goes to the first page that fits its file. */
const TOPICS = [
  {
    page: 'testers',
    title: 'Testers',
    folders: /^(testers|engine\/(io|checkpoint)|state)\//,
    guide: 'testing-a-processor',
  },
  { page: 'queries', title: 'Queries', folders: /^job\/query\//, guide: 'queries' },
  {
    page: 'group-functions',
    title: 'Group functions and frames',
    folders: /^(job\/groups|engine|schema\/frames)\//,
    guide: 'group-functions',
  },
  { page: 'processors', title: 'Processors and jobs', folders: /^job\//, guide: 'testing-a-processor' },
  {
    page: 'inspecting',
    title: 'State, progress and timelines',
    folders: /^inspect\//,
    guide: 'inspecting-state',
  },
  { page: 'matchers', title: 'Matchers', folders: /^matchers\//, guide: 'testing-a-processor' },
  { page: 'property-checks', title: 'Property checks', folders: /^properties\//, guide: 'finding-bugs' },
  { page: 'sql', title: 'SQL', folders: /^sql\//, guide: 'sql' },
  { page: 'values', title: 'Schemas, rows, times and errors', folders: /^/ },
];
const HELPERS = 'helper-types';

const NOTICE = '<!-- Written by `npm run reference` from the source and its doc comments. Edit those. -->';

const INDEX = `# Exports

This page lists what each entry point exports. Type parameters are nearly always inferred, so the signatures leave out
their constraints, and a function's whole list if it has more than two. Some signatures name
[a helper type](${HELPERS}.md), which is not exported.`;

// These entry points export nothing: to import one adds the members of this interface to `expect`.
const matchers = exportsOf('src/matchers/matchers.ts').find(({ name }) => name === 'TwsMatchers')!;
const exported = new Set([...entryPoints.flatMap(({ symbols }) => symbols), matchers]);

const inOrder = (symbols: Iterable<ts.Symbol>) =>
  [...symbols].sort((a, b) => +isValue(b) - +isValue(a) || a.name.localeCompare(b.name, 'en'));

function pageOf(symbol: ts.Symbol): string {
  // A base class has members that people call, so it stands beside the classes that extend it.
  if (!exported.has(symbol) && !isValue(symbol)) return HELPERS;
  const path = pathOf(symbol.declarations![0]).slice('src/'.length);
  return TOPICS.find(({ folders }) => folders.test(path))!.page;
}

const linkTo = (symbol: ts.Symbol) =>
  `[\`${symbol.name}\`](${pageOf(symbol)}.md#${symbol.name.toLowerCase()})`;

function indexOf({ name, symbols }: (typeof entryPoints)[number]): string[] {
  const heading = `## \`${name}\``;
  if (symbols.length === 0)
    return [heading, `Importing it adds the matchers of ${linkTo(matchers)} to \`expect\`.`];
  const summaryOf = (symbol: ts.Symbol) =>
    symbol
      .declarations!.map(docOf)
      .find(Boolean)
      ?.split(/(?<=\.)\s/)[0] ?? '';
  const rows = inOrder(symbols).map(
    (symbol) => `| ${linkTo(symbol)} | ${summaryOf(symbol).replaceAll('|', '\\|')} |`,
  );
  return [heading, ['| Export | Summary |', '| --- | --- |', ...rows].join('\n')];
}

/** The text of each page by its path, and the declarations that have no doc comment. */
export async function apiPages() {
  const entries = new Entries(exported, linkTo);
  const { named } = entries.signatures;
  const written = new Map<ts.Symbol, string[]>();
  for (const symbol of exported) named.add(symbol);
  // The set grows as entries name further types.
  for (const symbol of named) written.set(symbol, await entries.of(symbol));

  const entriesOn = (page: string) => {
    const symbols = inOrder(named).filter((symbol) => pageOf(symbol) === page);
    const contents =
      page === HELPERS || symbols.length < 3 ? [] : [`On this page: ${symbols.map(linkTo).join(', ')}.`];
    return [...contents, ...symbols.flatMap(sectionOf)];
  };
  const sectionOf = (symbol: ts.Symbol) =>
    exported.has(symbol) || pageOf(symbol) === HELPERS
      ? written.get(symbol)!
      : written.get(symbol)!.toSpliced(1, 0, 'This class is not exported.');

  const parts = {
    README: [INDEX, ...entryPoints.flatMap(indexOf)],
    [HELPERS]: [
      '# Helper types',
      'These types occur in the signatures of [the exports](README.md), but are not exported themselves.',
      ...entriesOn(HELPERS),
    ],
  };
  for (const { page, title, guide } of TOPICS) {
    const homes = entryPoints
      .filter(({ symbols }) =>
        (symbols.length > 0 ? symbols : [matchers]).some((each) => pageOf(each) === page),
      )
      .map(({ name }) => `\`${name}\``);
    const examples = guide ? ` [The guide](../../guides/${guide}.md) has examples.` : '';
    parts[page] = [`# ${title}`, `These come from ${homes.join(' or ')}.${examples}`, ...entriesOn(page)];
  }

  const pages = new Map<string, string>();
  for (const [page, texts] of Object.entries(parts))
    pages.set(`${API_FOLDER}/${page}.md`, `${[NOTICE, ...texts].join('\n\n')}\n`);
  return { pages, undocumented: entries.undocumented };
}
