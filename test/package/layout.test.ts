// The linter keeps the import order of src. This checks that it would notice a breach, in any folder.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';

const cwd = fileURLToPath(new URL('../..', import.meta.url));
const eslint = new ESLint({ cwd, overrideConfig: tseslint.configs.disableTypeChecked });

async function isRefused(file, module) {
  const text = `export type { X } from '${module}';`;
  const [{ messages }] = await eslint.lintText(text, { filePath: `src/${file}` });
  return messages.some(({ ruleId }) => ruleId === 'no-restricted-imports');
}

test.each([
  ['state/a.ts', '../schema/keys.js', false],
  ['state/a.ts', '../engine/scope.js', true],
  ['schema/codecs/a.ts', '../../state/table.js', true],
  ['matchers/a.ts', '../properties/run.js', true],
  ['engine/a.ts', 'node:fs', true],
  ['bridge/a.ts', 'node:fs', false],
])('%s importing %s is refused: %s', async (file, module, expected) => {
  expect(await isRefused(file, module)).toBe(expected);
});

test('every folder has a place in the order', async () => {
  for (const folder of readdirSync(`${cwd}src`).filter((name) => name !== 'index.ts'))
    expect(await isRefused(`${folder}/a.ts`, '../index.js'), folder).toBe(true);
});
