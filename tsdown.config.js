import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'tsdown';
import { tsImport } from 'tsx/esm/api';

// Only an interval's value needs luxon, and CommonJS can wait until it meets one.
const lateLuxon = {
  name: 'late-luxon',
  renderChunk: (code, _chunk, { format }) =>
    format === 'cjs'
      ? code
          .replace('let luxon = require("luxon");', '')
          .replaceAll('luxon.Duration.', 'require("luxon").Duration.')
      : null,
};

// TypeScript loses what is added to Vitest's types unless it has read them first, and the bundler drops bare imports.
function importVitestFirst({ chunks }) {
  for (const { fileName, outDir } of chunks) {
    if (!fileName.startsWith('vitest.d.')) continue;
    const file = join(outDir, fileName);
    writeFileSync(file, `import "vitest";\n${readFileSync(file, 'utf8')}`);
  }
}

async function buildPlayground() {
  const module = await tsImport('./src/playground/node/build.ts', import.meta.url);
  await module.buildPlayground();
}

export default defineConfig([
  {
    entry: {
      index: 'src/index.ts',
      vitest: 'src/matchers/vitest.ts',
      jest: 'src/matchers/jest.ts',
      'fast-check': 'src/properties/fast-check.ts',
      sql: 'src/sql/index.ts',
    },
    format: ['esm', 'cjs'],
    platform: 'neutral',
    target: 'es2022',
    dts: true,
    plugins: [lateLuxon],
    hooks: { 'build:done': importVitestFirst },
    outputOptions: {
      // The declarations have them, and every process would have to scan them.
      comments: { jsdoc: false },
      // Jest refuses import() in CommonJS, and DuckDB is loaded with one.
      dynamicImportInCjs: false,
      // One chunk for all that the entry points share. Left alone, the bundler makes chunks that load each other in a cycle.
      codeSplitting: {
        groups: [{ name: 'core', test: /src[\\/](?!matchers|properties|sql|index)(?!.*\.d\.ts$)/ }],
      },
    },
  },
  {
    // Built apart, so that the library's chunk holds nothing for Node. The bridge goes into users' bundles.
    name: 'command',
    entry: { cli: 'src/cli/main.ts', bridge: 'src/bridge/bridge.ts' },
    format: 'esm',
    platform: 'node',
    target: 'node20',
    fixedExtension: false,
    dts: false,
    copy: [{ from: 'src/bridge/python', to: 'dist' }],
    hooks: { 'build:done': buildPlayground },
  },
]);
