import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { build, type BuildFailure, type BuildOptions, type Message, type Plugin } from 'esbuild';
import { isBuiltIn, needsNode } from '../built-in-names.js';
import type { Problem, Project, SourceFile } from '../project.js';
import { compileFile } from './compile-file.js';
import { licencesOf } from './licences.js';

export interface Bundled extends Pick<Project, 'entry' | 'files' | 'packages' | 'licences' | 'problem'> {
  /** The real paths of the user's own files, as far as they were found. */
  readonly paths: readonly string[];
}

const PACKAGE = /(^|[\\/])node_modules[\\/]/;

/** A job and all that it imports, in the form that the page runs. The user's own files stay apart and readable. */
export async function bundleFiles(jobPath: string, moreEntries: readonly string[] = []): Promise<Bundled> {
  const folder = dirname(jobPath);
  const entry = basename(jobPath);
  const paths = new Set([jobPath]);
  const isOwn = (path: string): boolean => path === jobPath || !PACKAGE.test(relative(folder, path));
  const nameOf = (path: string): string => relative(folder, path).replaceAll('\\', '/');
  const base = {
    absWorkingDir: folder,
    outdir: 'out',
    write: false,
    platform: 'browser',
    format: 'cjs',
    target: 'es2022',
    logLevel: 'silent',
  } satisfies BuildOptions;
  const noteOwn: Plugin = {
    name: 'note-own-files',
    setup: (hooks) =>
      hooks.onLoad({ filter: /./, namespace: 'file' }, ({ path }) => void (isOwn(path) && paths.add(path))),
  };

  try {
    const entryPoints = [jobPath, ...moreEntries].map((path, at) => ({ in: path, out: String(at) }));
    const { metafile } = await build({
      ...base,
      entryPoints,
      bundle: true,
      metafile: true,
      plugins: [builtIns, noteOwn],
    });
    // An import's attributes are part of its name there.
    const pathOf = (name: string): string => resolve(folder, name.replace(/ with \{.*\}$/, ''));
    const inputs = new Map(Object.entries(metafile.inputs).map(([name, input]) => [pathOf(name), input]));
    const packagePaths: string[] = [];
    const targetOf = (path: string): string => {
      if (paths.has(path)) return nameOf(path);
      if (!packagePaths.includes(path)) packagePaths.push(path);
      return `package ${packagePaths.indexOf(path)}`;
    };
    const files: Record<string, SourceFile> = {};
    for (const path of [jobPath, ...[...paths].slice(1).sort()]) {
      const found = inputs.get(path)!.imports.filter(({ external }) => !external);
      const isCommonJs = (name: string): boolean =>
        found.some(({ original, path }) => original === name && metafile.inputs[path]!.format === 'cjs');
      files[nameOf(path)] = {
        text: readFileSync(path, 'utf8'),
        imports: Object.fromEntries(
          found.map(({ original = '', path }) => [original, targetOf(pathOf(path))]),
        ),
        compiled: await compileFile(path, base, isCommonJs),
      };
    }
    const packages = await bundlePackages(packagePaths, base);
    return {
      entry,
      files,
      packages,
      licences: licencesOf(Object.keys(metafile.inputs), folder),
      paths: [...paths],
    };
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    if (!first && (error as { code?: string }).code !== 'ENOENT') throw error;
    const files = Object.fromEntries(
      Array.from(paths, (path) => [nameOf(path), { text: textOf(path), imports: {} }]),
    );
    const problem = first
      ? problemOf(first, files)
      : { title: 'A file is gone', message: (error as Error).message };
    const broken = first?.location && join(folder, first.location.file);
    return { entry, files, problem, paths: [...paths, ...(broken ? [broken] : [])] };
  }
}

const builtIns: Plugin = {
  name: 'built-ins',
  setup: (hooks) =>
    hooks.onResolve({ filter: /^[^.]/ }, ({ path }) => {
      if (path === 'tws-tester/sql') return { errors: [{ text: needsNode(path) }] };
      return isBuiltIn(path) ? { external: true } : undefined;
    }),
};

async function bundlePackages(
  paths: readonly string[],
  base: BuildOptions & { write: false },
): Promise<string | undefined> {
  if (paths.length === 0) return undefined;
  const loaders = paths.map((path, at) => `'package ${at}': () => require(${JSON.stringify(path)})`);
  const { outputFiles } = await build({
    ...base,
    stdin: { contents: `module.exports = { ${loaders.join(', ')} };`, resolveDir: base.absWorkingDir },
    bundle: true,
    minify: true,
    keepNames: true,
    plugins: [builtIns],
  });
  return outputFiles[0]!.text;
}

function problemOf({ text, location }: Message, files: Project['files']): Problem {
  const name = /^Could not resolve "(.*)"$/.exec(text)?.[1];
  const message =
    name !== undefined && isBuiltin(name)
      ? needsNode(name)
      : text.replace(/^(Top-level await) .*/, '$1 does not work in the playground.');
  const title = 'The job cannot be loaded';
  if (!location) return { title, message };
  const { file, line } = location;
  return file in files
    ? { title, message, place: { file, line } }
    : { title, message: `${file}:${line}: ${message}` };
}

/** A file can go at any moment of a save. */
function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
