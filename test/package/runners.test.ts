// A user's suite, on the two ends of every peer range. `npm run test:versions` adds the versions between them.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { compileEachAlone, manualsCompilerOptions } from './compile.js';
import { textOf, writeFilesOf } from './doc-pages.js';
import { ROOT, shell, write } from './project.js';
import { newProject, nodeOf, tarball } from './shared.js';
import { DUCKDB, majorOf, NEWEST, OLDEST, VERSIONS } from './versions.js';

const importOf = (runner) => `import { expect, test } from '${runner}';\n`;
const [VITEST, JEST] = ["import 'tws-tester/vitest';\n", "import 'tws-tester/jest';\n"];

/** The ways in which a test file gets `expect` and the matchers. Checking all declarations once for each runner is enough. */
const HEADS = {
  'vitest-first': { imports: importOf('vitest') + VITEST },
  'vitest-last': { imports: VITEST + importOf('vitest'), skipLibCheck: false },
  'vitest-globals': { imports: VITEST, types: ['vitest/globals'] },
  'jest-first': { imports: importOf('@jest/globals') + JEST },
  'jest-last': { imports: JEST + importOf('@jest/globals') },
  'jest-globals': { imports: JEST, types: ['jest'], skipLibCheck: false },
};

const MODULES = [
  { module: 'preserve', extension: 'ts' },
  { module: 'commonjs', extension: 'ts' },
  { module: 'nodenext', extension: 'mts' },
  { module: 'nodenext', extension: 'cts' },
];

// Jest 29.0.0 would take the newest of its own parts, so it is installed as it was on the day after its release.
const DAY_AFTER = { '29.0.0': '2022-08-26' };

test('each peer range runs from the oldest version that is tried to the newest', () => {
  const rangeOf = (peer) => `>=${OLDEST[peer]} <${majorOf(NEWEST[peer]) + 1}`;
  expect(JSON.parse(textOf('package.json')).peerDependencies).toEqual({
    // Each of its versions is a prerelease, such as 2.0.0-r.1, and npm admits those only of a release that a range names.
    '@duckdb/node-api': DUCKDB.map((release) => `~${release}-r.1`).join(' || '),
    '@jest/globals': rangeOf('jest'),
    'fast-check': rangeOf('fastCheck'),
    typescript: rangeOf('typescript'),
    vitest: rangeOf('vitest'),
  });
});

describe.each(VERSIONS)(
  'Node $node, Vitest $vitest, Jest $jest, fast-check $fastCheck, TypeScript $typescript',
  ({ node, vitest, jest, fastCheck, typescript }) => {
    const project = newProject(`runners ${node} ${vitest}`);
    const sh = (script) => shell(project, script, nodeOf(node));
    const read = (file) => readFileSync(join(project, file), 'utf8');
    const hasTsJest = majorOf(typescript) < 7;

    beforeAll(async () => {
      const tools = [
        `vitest@${vitest} jest@${jest} fast-check@${fastCheck} typescript@${typescript} @swc/core @swc/jest`,
        `@types/jest@${majorOf(jest)} @types/node@${majorOf(typescript) > 5 ? majorOf(node) : 20}`,
        hasTsJest ? 'ts-jest' : '',
        node === OLDEST.node ? `@duckdb/node-api@${DUCKDB[0]}-r.1` : '@duckdb/node-api@latest',
      ];
      if (jest in DAY_AFTER) await sh(`npm install --save-dev jest@${jest} --before ${DAY_AFTER[jest]}`);
      await sh(`npm install --save-dev ${tarball()} ${tools.join(' ')}`);

      cpSync(join(ROOT, 'test/package/user-project'), project, { recursive: true });
      for (const page of ['README.md', 'docs/getting-started.md']) writeFilesOf(page, project);
      for (const [name, { imports }] of Object.entries(HEADS))
        write(project, `${name}.test.ts`, imports + read('counter.test.ts'));
      for (const name of ['vitest-last', 'jest-first', 'jest-globals'])
        write(project, `sql-${name}.test.ts`, HEADS[name].imports + read('sql.test.ts'));
    });

    async function expectVitestToPass(flags, ...files) {
      const output = await sh(`npx vitest run ${flags} ${files.join(' ')}`);
      expect(output).toMatch(new RegExp(`Test Files +${files.length} passed \\(${files.length}\\)`));
    }

    async function expectJestToPass(command, ...files) {
      const output = await sh(`${command} --runInBand --runTestsByPath ${files.join(' ')}`);
      expect(output).toContain(`Test Suites: ${files.length} passed, ${files.length} total`);
      return output;
    }

    describe.concurrent('compiles', () => {
      test("the manual's tests, each alone", async () => {
        const files = ['count.test.ts', 'quiet-users.test.ts', 'jest/clicks.test.ts'];
        const programs = files.map((file) => ({ file, options: manualsCompilerOptions() }));
        expect(await compileEachAlone(project, programs, nodeOf(node))).toEqual([]);
      });

      test.each(MODULES)(
        'the declarations, with extension $extension and module $module',
        async ({ module, extension }) => {
          const programOf = (name, code, { types = [], skipLibCheck = true }) => {
            const file = `types/${name}-${module}.${extension}`;
            write(project, file, code);
            const libraries = { lib: ['es2022'], types, skipLibCheck, skipDefaultLibCheck: true };
            return { file, options: { ...manualsCompilerOptions(), module, ...libraries } };
          };
          // The types of Jest 29.0 do not pass on what was given to expect().
          const subjectTypesFor = (name) =>
            jest === '29.0.0' && /^jest-(first|last)/.test(name) ? '' : read('subject-types.ts');
          const programs = [
            programOf('library', read('library-types.ts'), { skipLibCheck: false }),
            ...Object.entries(HEADS).map(([name, head]) =>
              programOf(name, head.imports + read('matcher-types.ts') + subjectTypesFor(name), head),
            ),
          ];
          expect(await compileEachAlone(project, programs, nodeOf(node))).toEqual([]);
        },
      );
    });

    describe.concurrent('passes', () => {
      test("under Vitest, with the README's first test", () =>
        expectVitestToPass(
          '',
          'count.test.ts',
          'quiet-users.test.ts',
          'vitest-last.test.ts',
          'sql-vitest-last.test.ts',
        ));

      test("with Vitest's globals", () => expectVitestToPass('--globals', 'vitest-globals.test.ts'));

      // Each file has a realm of its own, and two of them share the one native module of DuckDB.
      test('under Jest, with coverage', async () => {
        const files = [
          'jest/clicks.test.ts',
          'jest-globals.test.ts',
          'sql-jest-first.test.ts',
          'sql-jest-globals.test.ts',
        ];
        expect(await expectJestToPass('npx jest --coverage', ...files)).toMatch(/counter\.ts +\| +100/);
      });

      test("without Jest's globals", () =>
        expectJestToPass('npx jest --injectGlobals=false', 'jest-last.test.ts'));

      test('under Jest as ES modules', async () => {
        const config = { transform: { '\\.ts$': '@swc/jest' }, extensionsToTreatAsEsm: ['.ts'] };
        write(project, 'esm.json', JSON.stringify(config));
        // Only an ES module has import.meta.
        write(project, 'esm.test.ts', `${read('jest-first.test.ts')}\nimport.meta.url;`);
        await expectJestToPass(
          'NODE_OPTIONS=--experimental-vm-modules npx jest -c esm.json',
          'esm.test.ts',
          'sql-jest-first.test.ts',
        );
      });

      test.runIf(hasTsJest)('under ts-jest', async () => {
        const tsconfig = { ...manualsCompilerOptions(), module: 'commonjs', types: ['jest', 'node'] };
        write(
          project,
          'ts-jest.json',
          JSON.stringify({ transform: { '\\.ts$': ['ts-jest', { tsconfig }] } }),
        );
        await expectJestToPass('npx jest -c ts-jest.json', 'jest-globals.test.ts');
      });

      test('in Node alone, with both builds at once', async () => {
        expect(await sh('node both-copies.mjs && echo passed')).toContain('passed');
      });

      test.each(['commonjs', 'module'])('in the command, with a job of type %s', async (type) => {
        cpSync(join(ROOT, 'examples/01-running-count/job.ts'), join(project, type, 'job.ts'));
        write(project, `${type}/package.json`, JSON.stringify({ type }));
        write(project, `${type}/events.csv`, 'page\n/\n/\n');
        const output = await sh(`npx tws-tester run ${type}/job.ts ${type}/events.csv --format csv`);
        expect(output).toContain('\n/,2\n');
      });
    });
  },
);
