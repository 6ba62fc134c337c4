import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundleFiles } from '../../../src/playground/node/bundle-files.js';
import { folder } from '../cli/support.js';
import { outputOf, play, projectOf } from './support.js';

const jobWith = (imports: string, value: string) => `${imports}
import { readStream } from 'tws-tester';
export default readStream('n int, m int').map(() => ({ text: String(${value}) }), 'text string');`;

async function projectIn(files: Record<string, string>) {
  const { paths: _, ...code } = await bundleFiles(realpathSync(join(folder(files), 'job.ts')));
  return { ...projectOf('', 'n,m\n1,2'), ...code };
}

test.each(['module', 'commonjs'])(
  'imports mean what they do under Node, in a project of the type %s',
  async (type) => {
    const imports = `import own, { named } from './own.js';
    import * as all from './again.js';
    import data from './data.json' with { type: 'json' };
    import modern from 'modern';
    import old from 'old';
    import { Duration } from 'luxon';`;
    const project = await projectIn({
      'package.json': JSON.stringify({ type }),
      'job.ts': jobWith(
        imports,
        '[own, named, all.named, data.value, modern, old(), Duration.fromISO("PT1S").seconds]',
      ),
      'own.ts': "export default 'own'; export const named = 'named';",
      'again.ts': "export * from './own.js';",
      'data.json': '{ "value": "json" }',
      'node_modules/modern/package.json': '{ "type": "module", "exports": "./main.js" }',
      'node_modules/modern/main.js': "export default 'modern';",
      'node_modules/old/package.json': '{ "name": "old", "browser": { "fs": false } }',
      'node_modules/old/index.js': "require('fs'); module.exports = () => 'old';",
      'node_modules/old/LICENSE': 'The notice of old.',
    });
    const expected = ['own,named,named,json,modern,old,1'];
    expect(project.problem).toBeUndefined();
    expect(outputOf(await play(project))).toEqual(expected);
    expect(project.licences).toContain('== old ==\n\nThe notice of old.');

    // In a handout, the page compiles each file that is edited.
    const edits = Object.fromEntries(
      Object.entries(project.files).map(([name, { text }]) => [name, `${text}\n`]),
    );
    expect(outputOf(await play(project, { edits }))).toEqual(expected);
  },
);

test.each([
  ["import { join } from 'path'; join();", /^The import of 'path' needs Node/, 1],
  ["\nimport { SqlSession } from 'tws-tester/sql'; new SqlSession();", /'tws-tester\/sql' needs Node/, 2],
  ["import 'driver';", /^node_modules\/driver\/index.js:1: The import of 'node:net' needs Node/, undefined],
  ['await 1;', /^Top-level await does not work/, 1],
  ['\n\nconst = 1;', /Expected identifier/, 3],
])('%j is refused with its place', async (head, message, line) => {
  const files = { 'job.ts': jobWith(head, '1'), 'node_modules/driver/index.js': "require('node:net');" };
  const { problem } = await play(await projectIn(files));
  expect(problem.message).toMatch(message);
  expect(problem.place?.line).toBe(line);
});
