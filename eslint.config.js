import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// A folder of src imports only from the lines above its own.
const LAYERS = [
  ['support'],
  ['time'],
  ['schema'],
  ['state'],
  ['job'],
  ['engine'],
  ['inspect'],
  ['testers', 'ingest'],
  ['matchers', 'properties', 'sql', 'bridge'],
  ['playground'],
  ['cli'],
];
const FOR_NODE = ['sql', 'bridge', 'cli'];

const layerRules = LAYERS.flatMap((folders, level) =>
  folders.map((folder) => {
    const banned = LAYERS.slice(level)
      .flat()
      .filter((other) => other !== folder);
    const patterns = [
      {
        regex: `^((\\.\\./)+(${[...banned, 'index'].join('|')})(/|\\.js$)|tws-tester)`,
        message: `${folder} may import only from the folders above it in LAYERS.`,
      },
    ];
    if (!FOR_NODE.includes(folder))
      patterns.push({ regex: '^node:', message: 'The main entry point runs in browsers too.' });
    const [order] = patterns;
    return [
      { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } },
      // What a folder for the browser needs done in Node stands apart.
      {
        files: [`src/${folder}/node/**`],
        rules: { 'no-restricted-imports': ['error', { patterns: [order] }] },
      },
    ];
  }),
);

export default defineConfig(
  { ignores: ['dist', 'coverage', '.venv'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
  },
  layerRules,
  {
    files: ['src/**'],
    ignores: FOR_NODE.map((folder) => `src/${folder}/**`),
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'The testers never read the wall clock.' },
      ],
    },
  },
);
