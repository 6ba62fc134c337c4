import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type BuildFailure, type Message } from 'esbuild';
import { TwsError } from '../support/tws-error.js';

export const SCRIPT = 'job.mjs';
const BRIDGE = fileURLToPath(new URL('bridge.js', import.meta.url));

// What Node gives each module. They all lie beside the script, and none is the main one, as under `run`.
const BANNER = `import { createRequire as __twsCreateRequire } from 'node:module';
const require = __twsCreateRequire(import.meta.url);
const __twsModule = { exports: {}, parent: {} };
const __twsMeta = ((url, { fileURLToPath }, { dirname }) => ({
  url, filename: fileURLToPath(url), dirname: dirname(fileURLToPath(url)), main: false, resolve: import.meta.resolve,
}))(new URL('bundled-module.js', import.meta.url).href, require('node:url'), require('node:path'));`;

const MODULE_SCOPE = {
  'import.meta': '__twsMeta',
  __filename: '__twsMeta.filename',
  __dirname: '__twsMeta.dirname',
  module: '__twsModule',
};

const UNFOLLOWED = ['unsupported-require-call', 'unsupported-dynamic-import'];

/** The job, all that it imports and the bridge as one module, with warnings of what it may miss when it runs. */
export async function bundleScript(jobPath: string): Promise<{ script: Uint8Array; warnings: string[] }> {
  const folder = dirname(jobPath);
  const contents = `import { serve } from ${JSON.stringify(BRIDGE)};
    await serve(async () => {
      const { default: job } = await import(${JSON.stringify(`./${basename(jobPath)}`)});
      return job?.default ?? job;
    });`;
  const { outputFiles, warnings: messages } = await build({
    stdin: { contents, resolveDir: folder, sourcefile: 'tws-tester-entry.js' },
    absWorkingDir: folder,
    outfile: SCRIPT,
    write: false,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    banner: { js: BANNER },
    define: MODULE_SCOPE,
    keepNames: true,
    sourcemap: 'inline',
    sourcesContent: false,
    logLevel: 'silent',
    logOverride: Object.fromEntries(UNFOLLOWED.map((id) => [id, 'warning'])),
  }).catch(explainFailure);

  const { contents: script, text } = outputFiles[0]!;
  const warnings = messages
    .filter(({ id }) => UNFOLLOWED.includes(id))
    .map((message) => `${placeOf(message)}A module whose name is computed is not in the bundle.`);
  if (text.includes('__twsMeta', text.indexOf(BANNER) + BANNER.length)) {
    warnings.push(
      'The job, or a package of it, uses import.meta, __dirname or __filename. A file that it finds that way is not in the bundle.',
    );
  }
  return { script, warnings };
}

function placeOf({ location }: Message): string {
  return location ? `${location.file}:${location.line}: ` : '';
}

function explainFailure(error: Partial<BuildFailure>): never {
  if (!error.errors) throw error as Error;
  const problems = error.errors.map((message) => `\n  ${placeOf(message)}${message.text}`);
  throw new TwsError(
    'CANNOT_BUNDLE',
    `The job and all that it imports have to fit in one JavaScript file, but they do not:${problems.join('')}`,
  );
}
