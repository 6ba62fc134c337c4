import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    vitest: 'src/matchers/vitest.ts',
    jest: 'src/matchers/jest.ts',
    'fast-check': 'src/properties/fast-check.ts',
  },
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  dts: true,
  outputOptions: {
    // One chunk for all that the entry points share. Left alone, the bundler makes chunks that load each other in a cycle.
    codeSplitting: {
      groups: [{ name: 'core', test: /src[\\/](?!matchers|properties|index)(?!.*\.d\.ts$)/ }],
    },
  },
});
