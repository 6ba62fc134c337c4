import { SourceMap, type SourceMapping } from 'node:module';
import { build, type BuildOptions } from 'esbuild';
import type { SourceFile } from '../project.js';

const NODE_INTEROP = /(__toESM\(require\(("(?:[^"\\]|\\.)*")\)), 1\)/g;

/** One file as CommonJS. It is not minified, since checkJob reads the text of a job's functions. */
export async function compileFile(
  path: string,
  base: BuildOptions & { write: false },
  isCommonJs: (specifier: string) => boolean,
): Promise<SourceFile['compiled']> {
  const { outputFiles } = await build({
    ...base,
    entryPoints: [path],
    sourcemap: 'external',
    supported: { 'dynamic-import': false },
  });
  const map = new SourceMap(JSON.parse(outputFiles[0]!.text) as SourceMap['payload']);
  // Seeing one file alone, esbuild takes each import of an ES module for CommonJS, whose default export is all of it.
  const code = outputFiles[1]!.text.replace(NODE_INTEROP, (whole, start: string, specifier: string) =>
    isCommonJs(JSON.parse(specifier) as string) ? whole : `${start})`,
  );
  const sourceLine = (text: string, at: number): number =>
    ((map.findEntry(at, text.search(/\S|$/)) as Partial<SourceMapping>).originalLine ?? 0) + 1;
  return { code, sourceLines: code.split('\n').map(sourceLine) };
}
