import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, vi } from 'vitest';
import type { Io } from '../../../src/cli/io.js';
import { runCli } from '../../../src/cli/run-cli.js';

// In this process Vitest loads the jobs. process.test.ts covers the command's own loader.
vi.mock('tsx/esm/api', () => ({ register() {} }));
vi.mock('tsx/cjs/api', () => ({ register() {} }));

type Text = string | Uint8Array;

export const near = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
export const ECHO = near('jobs/echo.ts');
export const TOTALS = near('jobs/totals.ts');
export const ALARMS = near('jobs/alarms.ts');
export const SESSIONS = near('jobs/sessions.ts');

const root = mkdtempSync(join(tmpdir(), 'tws-cli-'));
afterAll(() => rmSync(root, { recursive: true }));

/** A path in a new folder. Without `content`, nothing is there yet. */
export function file(name: string, content?: Text): string {
  const path = join(mkdtempSync(join(root, 'case-')), name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

/** A new folder with these files, whose names may hold folders. */
export function folder(files: Record<string, Text>): string {
  const path = file('folder');
  mkdirSync(path);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  }
  return path;
}

export const read = (path: string): string => readFileSync(path, 'utf8');
export const lines = (...texts: string[]): string => texts.map((text) => `${text}\n`).join('');

/** A module whose default export is `source`, which may use `tws`, `echoJob` and `Totals`. */
export function jobFile(source: string): string {
  return file(
    'job.mts',
    lines(
      `import * as tws from ${JSON.stringify(near('../../../src/index.ts'))};`,
      `import { echoJob } from ${JSON.stringify(ECHO)};`,
      `import { Totals } from ${JSON.stringify(TOTALS)};`,
      `export default ${source};`,
    ),
  );
}

const echoes = new Map<string, string>();

/** The echo job with the column `user` and these. */
export function echoOf(columns: string): string {
  if (!echoes.has(columns))
    echoes.set(columns, jobFile(`echoJob({ inputStructType: 'user string, ${columns}' })`));
  return echoes.get(columns)!;
}

export interface Result {
  code: number;
  stdout: string;
  stderr: string;
}

/** Runs the command in this process. */
export async function cli(
  args: string[],
  input: Text | Io['stdin'] = '',
  io: Partial<Io> = {},
): Promise<Result> {
  const result = { code: 0, stdout: '', stderr: '' };
  const output = (name: 'stdout' | 'stderr'): Io['stdout'] => ({
    write(text, done) {
      result[name] += text;
      done?.();
    },
  });
  const isText = typeof input === 'string' || input instanceof Uint8Array;
  const stdin = isText ? Readable.from([Buffer.from(input)]) : input;
  result.code = await runCli(args, { stdin, stdout: output('stdout'), stderr: output('stderr'), ...io });
  return result;
}

export const parseLines = (text: string): Record<string, unknown>[] =>
  text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/** Pipes `input` through a job, which must succeed. */
export async function run(job: string, input: Text | Io['stdin'], ...args: string[]) {
  const result = await cli(['run', job, '--format', 'jsonl', ...args], input);
  expect(result.code, result.stderr).toBe(0);
  return { ...result, rows: parseLines(result.stdout) };
}

export function expectFailure(result: Result, code: number, ...phrases: string[]): void {
  expect(result.code, result.stderr).toBe(code);
  // A note before it may hold the same words.
  const error = result.stderr.slice(result.stderr.indexOf('error: '));
  for (const phrase of phrases) expect(error).toContain(phrase);
}

export async function* byteByByte(text: Text): AsyncGenerator<Uint8Array> {
  for (const byte of Buffer.from(text)) yield Uint8Array.of(byte);
}
