// What only a real process shows, in a project that has the package installed.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { cli, expectFailure, file, lines, near, read, run, TOTALS } from './support.js';

const project = dirname(file('package.json', '{"type":"module"}'));
const installed = join(project, 'node_modules/tws-tester');
const write = (name: string, text: string): void => writeFileSync(join(project, name), text);

// Starting from source would take three times as long.
beforeAll(() => {
  const options = {
    bundle: true,
    platform: 'node',
    packages: 'external',
    outdir: join(installed, 'dist'),
  } as const;
  const index = near('../../../src/index.ts');
  buildSync({ ...options, format: 'esm', entryPoints: { index, cli: near('../../../src/cli/main.ts') } });
  buildSync({ ...options, format: 'cjs', entryPoints: { index }, outExtension: { '.js': '.cjs' } });
  cpSync(near('../../../package.json'), join(installed, 'package.json'));
  symlinkSync(near('../../../node_modules'), join(installed, 'node_modules'), 'junction');
  write('totals.ts', read(TOTALS));
});

/** Standard input stays open, so the command has to end by itself. */
function start(args: string[], input = '', nodeFlags: string[] = []) {
  const child = spawn(process.execPath, [...nodeFlags, join(installed, 'dist/cli.js'), ...args], {
    cwd: project,
    env: { ...process.env, TSX_TSCONFIG_PATH: undefined },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (text) => (output[name] += text));
  child.stdin.write(input);
  return { child, ended: once(child, 'close').then(([code, signal]) => ({ code, signal, ...output })) };
}

const command = (...args: Parameters<typeof start>) => start(...args).ended;

test("a CommonJS job's printing goes to standard error, and its timer does not keep it alive", async () => {
  write(
    'noisy.cjs',
    `setInterval(() => {}, 1000);
    module.exports = require('tws-tester').transformWithState({
      groupBy: 'user',
      processor: () => ({
        init() {},
        *handleInputRows(user) {
          console.log('logged');
          process.stdout.write('written\\n');
          yield { user };
        },
      }),
    });`,
  );
  const result = await command(['run', 'noisy.cjs', file('in.csv', 'user\nada\n'), '--format', 'csv']);
  expect(result).toMatchObject({ code: 0, stdout: 'user\nada\n' });
  expect(result.stderr).toContain('logged\nwritten\n');
});

test('a job that fails on standard input exits with 1, and points at its TypeScript line', async () => {
  // A CommonJS folder with a tsconfig of its own is the hardest place to load from.
  mkdirSync(join(project, 'old'));
  write('old/package.json', '{}');
  write('old/tsconfig.json', '{ "compilerOptions": { "paths": { "@lib/*": ["./lib-*"] } } }');
  write('old/lib-totals.ts', read(TOTALS));
  write('old/job.ts', "import job from '@lib/totals';\nexport default job;");
  const args = ['run', 'old/job.ts', '--batch-size', '1', '--format', 'csv'];
  const result = await command(args, 'user,amount\nada,1\nbob,13\n');
  expect(result).toMatchObject({ code: 1, stdout: 'user,total\nada,1\n' });
  const line = read(TOTALS).split('throw')[0]!.split('\n').length;
  expect(result.stderr).toMatch(new RegExp(`unlucky amount\n +at .*totals\\.ts:${line}:\\d+\\)\n$`));
});

test('kill -9 in mid-save leaves a whole checkpoint, and the resumed run counts each row once', async () => {
  write(
    'kill-in-second-save.js',
    `import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const { writeFileSync } = fs;
    let saves = 0;
    fs.writeFileSync = (target, text, ...rest) => {
      const isSave = String(text).startsWith('{"format":"tws-tester run"');
      if (!isSave || ++saves < 2) return writeFileSync(target, text, ...rest);
      writeFileSync(target, text.slice(0, text.length / 2));
      process.kill(process.pid, 'SIGKILL');
    };
    syncBuiltinESMExports();`,
  );
  const state = file('state.json');
  const input = file('in.csv', lines('user,amount', 'ada,1', 'ada,2', 'ada,4', 'ada,8'));
  const args = [input, '--checkpoint', state, '--batch-size', '1'];

  const killed = await command(['run', 'totals.ts', ...args], '', ['--import', './kill-in-second-save.js']);
  expect(killed.signal).toBe('SIGKILL');
  // The checkpoint, half a save and the lock.
  expect(readdirSync(dirname(state))).toHaveLength(3);
  expect((await cli(['state', state])).stdout).toContain('|ada |1    |');

  expect((await run(TOTALS, '', ...args)).rows.map(({ total }) => total)).toEqual([3, 7, 15]);
  expect(readdirSync(dirname(state))).toEqual(['state.json']);
});

test('output that a full file cuts short is an error, and is not counted as delivered', async () => {
  const [out, state] = [file('out', 'x'.repeat(8182)), file('state.json')];
  const args = [file('in.csv', lines('user,amount', 'a,1', 'b,2')), '--checkpoint', state];
  const limited = `trap '' XFSZ; ulimit -f 8; exec "$@" >> "${out}"`;
  const line = [
    process.execPath,
    join(installed, 'dist/cli.js'),
    'run',
    'totals.ts',
    '--format',
    'jsonl',
    ...args,
  ];
  const { status, stderr } = spawnSync('bash', ['-c', limited, 'bash', ...line], {
    cwd: project,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([3, expect.stringContaining('the limit on its size')]);
  expect((await run(TOTALS, '', ...args)).rows).toHaveLength(2);
});

test('a second run is refused while the first has the checkpoint, and Ctrl-C ends the first in good order', async () => {
  const [page, state] = [file('page.html'), file('state.json')];
  const flags = ['--batch-size', '1', '--timeline', page, '--checkpoint', state];
  const { child, ended } = start(['run', 'totals.ts', ...flags], 'user,amount\nfirst_user,1\n');
  await once(child.stdout, 'data');
  const second = await cli(['run', TOTALS, '--checkpoint', state], 'user,amount\nb,2\n');
  expectFailure(second, 3, `Another run, in process ${child.pid}`);

  child.kill('SIGINT');
  const { code, stderr } = await ended;
  expect([code, stderr]).toEqual([130, expect.stringContaining('Read 1 row in 1 batch')]);
  expect(read(page)).toContain('first_user');
  expect(readdirSync(dirname(state))).toEqual(['state.json']);
  expect((await cli(['state', state])).stdout).toContain('|first_user|1    |');
});

test('Ctrl-C ends a job whose first batch never returns', async () => {
  write('stuck.ts', read(TOTALS).replace('if (amount === 13)', "console.error('stuck'); for (;;); $&"));
  const { child, ended } = start(['run', 'stuck.ts', '--batch-size', '1'], 'user,amount\na,1\n');
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect((await ended).signal).toBe('SIGINT');
});
