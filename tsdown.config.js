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
});
