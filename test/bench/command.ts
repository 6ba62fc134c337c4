// The built command beside parsers that do nothing else, and its peak memory on ten times the rows.
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FORMATS, writeRows } from './command/files.js';
import { median, report } from './measure.js';

const ROWS = 1_000_000;
const FEW_ROWS = 300_000;
const ROUNDS = 5;
const REPORT_USAGE = `data:text/javascript,process.on('exit', () => console.error('usage', JSON.stringify(process.resourceUsage())))`;

const near = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'tws-bench-'));
const input = join(folder, 'input');
const COMMAND = [near('../../dist/cli.js'), 'run', near('command/job.ts'), input];

/** One whole process, which must have read all the rows. */
function measure(args: string[], rows: number) {
  const output = openSync(join(folder, 'output'), 'w');
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['--import', REPORT_USAGE, ...args], {
    stdio: ['ignore', output, 'pipe'],
    encoding: 'utf8',
    env: {},
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (status !== 0 || !stderr.replaceAll(',', '').includes(`Read ${rows} rows`)) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(/^usage (.*)/m.exec(stderr)![1]);
  return { seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMiB: maxRSS / 1024 };
}

function compareRates(format: keyof typeof FORMATS, parser: string, script: string): void {
  writeRows(input, format, ROWS);
  const rounds = Array.from({ length: ROUNDS }, () => [
    measure([near(script), input], ROWS),
    measure(COMMAND, ROWS),
  ]);
  for (const [clock, name] of [
    ['seconds', 'elapsed'],
    ['cpuSeconds', 'CPU'],
  ]) {
    const [theirs, ours] = [0, 1].map((side) => median(rounds.map((round) => round[side][clock])));
    report(
      `Rows a second on ${format} ÷ ${parser}, in ${name} time`,
      theirs / ours,
      `${theirs.toFixed(2)} s ÷ ${ours.toFixed(2)} s`,
    );
  }
}

function comparePeaks(format: keyof typeof FORMATS): void {
  const [small, large] = [FEW_ROWS, 10 * FEW_ROWS].map((rows) => {
    writeRows(input, format, rows);
    return measure(COMMAND, rows).peakMiB;
  });
  report(
    `Peak memory on ${format}, with ten times the rows`,
    large / small,
    `${large.toFixed(0)} MiB ÷ ${small.toFixed(0)} MiB`,
  );
}

try {
  compareRates('CSV', 'papaparse', 'command/parse-csv.mjs');
  compareRates('JSON Lines', 'JSON.parse', 'command/parse-json.mjs');
  for (const format of Object.keys(FORMATS)) comparePeaks(format);
} finally {
  rmSync(folder, { recursive: true });
}
