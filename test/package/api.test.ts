// The public surface, as built, against the reports in api/. `npm run api` rewrites them.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { tarball } from './shared.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'tws-api-'));

// Packing builds dist.
beforeAll(() => void tarball());
afterAll(() => rmSync(scratch, { recursive: true }));

test.each(['index', 'fast-check', 'sql'])('the declarations of %s', async (entry) => {
  const declarations = join(ROOT, `dist/${entry}.d.ts`);
  const silent = { default: { logLevel: 'none' } };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(ROOT, 'package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: declarations,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [declarations],
          compilerOptions: { target: 'es2022', module: 'nodenext', strict: true, types: [] },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: entry,
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'draft'),
        // Types that are not exported still shape what compiles. The main report has those that both share.
        includeForgottenExports: entry === 'index',
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  expect(
    Extractor.invoke(config, { localBuild: true, messageCallback: (m) => (m.handled = true) }).succeeded,
  ).toBe(true);
  const report = readFileSync(join(scratch, `${entry}.api.md`), 'utf8');
  const code = /```ts\n([^]*)```/
    .exec(report)[1]
    .replace(/^ *\/\/ (@public|\(undocumented\)|\(No @).*\n/gm, '');
  await expect(`${code.trim()}\n`).toMatchFileSnapshot(`api/${entry}.txt`);
});

// API Extractor does not follow what one module adds to another.
test('the declarations of the matchers', async () => {
  const texts = ['vitest', 'jest'].map((entry) => readFileSync(join(ROOT, `dist/${entry}.d.ts`), 'utf8'));
  const shared = /from "\.\/(matchers[^"]*)\.js"/.exec(texts[0])[1];
  const code = [readFileSync(join(ROOT, `dist/${shared}.d.ts`), 'utf8'), ...texts].join('\n');
  const bare = code.replace(/\/\*\*[^]*?\*\/|^(\/\/|import \{|export \{).*/gm, '').replace(/\n\s*\n/g, '\n');
  await expect(`${bare.trim()}\n`).toMatchFileSnapshot('api/matchers.txt');
});

test('the commands and their flags', async () => {
  const helpOf = (command) =>
    execFileSync(process.execPath, [join(ROOT, 'dist/cli.js'), command, '--help'], { encoding: 'utf8' });
  await expect(['run', 'state', 'bundle', 'play'].map(helpOf).join('\n')).toMatchFileSnapshot(
    'api/command.txt',
  );
});
