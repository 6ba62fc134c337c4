import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (file: string) => fileURLToPath(new URL(`src/${file}`, import.meta.url));

const unitTests = {
  // Far from UTC and on a half hour, so that any use of the machine's zone shows.
  env: { TZ: 'America/St_Johns' },
  testTimeout: 60_000,
};

// They mock the command's loader, so each file needs modules of its own.
const COMMAND_TESTS = [
  'test/unit/cli/*.test.ts',
  'test/unit/bridge/bundle.test.ts',
  'test/unit/playground/{lessons,own-files}.test.ts',
];

const packageTests = {
  globalSetup: 'test/package/scratch.ts',
  // They share one build, and each keeps the cores busy.
  fileParallelism: false,
  maxConcurrency: availableParallelism(),
  testTimeout: 600_000,
  hookTimeout: 600_000,
};

export default defineConfig({
  resolve: {
    alias: {
      'tws-tester/vitest': source('matchers/vitest.ts'),
      'tws-tester/fast-check': source('properties/fast-check.ts'),
      'tws-tester/sql': source('sql/index.ts'),
      'tws-tester': source('index.ts'),
    },
  },
  test: {
    // By default Vitest leaves a core idle, which on a small machine is half of them.
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: {
          ...unitTests,
          name: 'unit',
          include: ['{test,examples}/**/*.test.ts'],
          exclude: ['test/package/**', 'test/browser/**', '**/*.live.test.ts', ...COMMAND_TESTS],
          // Loading the source anew for each file would take a fifth of the time.
          isolate: false,
        },
      },
      { extends: true, test: { ...unitTests, name: 'unit-command', include: COMMAND_TESTS } },
      {
        extends: true,
        test: {
          name: 'browser',
          include: ['test/browser/**/*.test.ts'],
          globalSetup: 'test/package/scratch.ts',
          fileParallelism: false,
          testTimeout: 60_000,
          // The playground's tests build and install the package.
          hookTimeout: 600_000,
        },
      },
      {
        extends: true,
        test: {
          name: 'bridge',
          include: ['test/**/*.live.test.ts'],
          // Each file starts a Spark, which takes all the cores that it can get.
          fileParallelism: false,
          testTimeout: 400_000,
          hookTimeout: 600_000,
        },
      },
      {
        test: {
          ...packageTests,
          name: 'package',
          include: ['test/package/*.test.ts'],
        },
      },
      {
        test: {
          ...packageTests,
          name: 'versions',
          include: ['test/package/{install,runners}.test.ts'],
          provide: { everyVersion: true },
        },
      },
    ],
  },
});
