// npm run bench [names]: each benchmark in a process of its own, so that none warms up or litters another.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const ALL = [
  'overhead',
  'startup',
  'scaling',
  'memory',
  'queries',
  'against-release',
  'command',
  'playground',
  'against-pyspark-tester',
  'against-spark',
];
const here = (file) => fileURLToPath(new URL(file, import.meta.url));

const names = process.argv.length > 2 ? process.argv.slice(2) : ALL;
for (const name of names) {
  if (![...ALL, 'bridge'].includes(name)) throw new Error(`Choose among ${ALL.join(', ')} and bridge.`);
  const { status } = spawnSync(process.execPath, ['--expose-gc', '--import', 'tsx', here(`${name}.ts`)], {
    stdio: 'inherit',
    env: { ...process.env, TSX_TSCONFIG_PATH: here('tsconfig.json') },
  });
  if (status !== 0) process.exit(1);
}
