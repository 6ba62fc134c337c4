import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Assets } from '../assets.js';
import { licencesOf } from './licences.js';
import { packLessons } from './pack-lessons.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** Writes the page and the lessons into `dist/playground`. */
export async function buildPlayground(): Promise<void> {
  const [{ outputFiles, metafile }, lessons] = await Promise.all([
    build({
      absWorkingDir: ROOT,
      entryPoints: {
        script: 'src/playground/page/main.tsx',
        worker: 'src/playground/run/worker.ts',
        style: 'src/playground/page/style/index.css',
      },
      outdir: 'out',
      write: false,
      bundle: true,
      minify: true,
      target: ['es2022', 'chrome123', 'firefox120', 'safari17.5'],
      // Each notice is in the page in full.
      legalComments: 'none',
      metafile: true,
    }),
    packLessons(join(ROOT, 'examples')),
  ]);
  const textOf = (name: string): string => outputFiles.find(({ path }) => path.endsWith(name))!.text;
  const own = `== tws-tester ==\n\n${readFileSync(join(ROOT, 'LICENSE'), 'utf8')}\n`;
  const page = {
    script: forHtml(textOf('script.js')),
    worker: forHtml(textOf('worker.js')),
    style: textOf('style.css'),
    licences: own + licencesOf(Object.keys(metafile.inputs), ROOT),
  };

  const folder = join(ROOT, 'dist/playground');
  mkdirSync(folder, { recursive: true });
  for (const [name, asset] of Object.entries({ page, lessons } satisfies Assets))
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(asset));
}

/** esbuild escapes `</script`. After this other mark, a parser of HTML could miss the real end. */
const forHtml = (code: string): string => code.replaceAll('<!--', '\\x3C!--');
