// Peak memory of the command on ten times the rows, with bounded state. Run: npx tsx test/bench/command-memory.ts [rows]
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROWS = Number(process.argv[2] ?? 200_000);
const KEYS = 100;
const PAGE = '/docs/a/path/that/is/long/enough/for/a/kept/row/to/show'.repeat(2);
const REPORT_PEAK = `data:text/javascript,process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

const json = (index: number): string => JSON.stringify({ user: `u${index % KEYS}`, amount: 1, page: PAGE });
const FORMATS = [
  {
    name: 'CSV',
    start: 'user,amount,page\n',
    row: (index: number) => `u${index % KEYS},1,${PAGE}\n`,
    end: '',
  },
  { name: 'JSON Lines', start: '', row: (index: number) => `${json(index)}\n`, end: '' },
  { name: 'JSON array', start: '[', row: (index: number) => (index > 0 ? ',' : '') + json(index), end: ']' },
];

const near = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

function measure(path: string, { start, row, end }: (typeof FORMATS)[number], rows: number) {
  writeFileSync(path, start);
  for (let done = 0; done < rows; done += 10_000) {
    const length = Math.min(10_000, rows - done);
    appendFileSync(path, Array.from({ length }, (_, index) => row(done + index)).join(''));
  }
  appendFileSync(path, end);

  const command = [
    near('../../src/cli/main.ts'),
    'run',
    near('../unit/cli/jobs/totals.ts'),
    path,
    '--format',
    'jsonl',
  ];
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', 'tsx', '--import', REPORT_PEAK, ...command],
    { cwd: near('../..'), stdio: ['ignore', 'ignore', 'pipe'], encoding: 'utf8' },
  );
  if (status !== 0 || !stderr.includes(`Read ${rows.toLocaleString('en-US')} rows`)) throw new Error(stderr);
  return { fileMiB: statSync(path).size / 2 ** 20, peakMiB: Number(/^peak (\d+)/m.exec(stderr)![1]) / 1024 };
}

const folder = mkdtempSync(join(tmpdir(), 'tws-memory-'));
try {
  console.log(`Peak resident memory on ${ROWS} and ${10 * ROWS} rows, with ${KEYS} keys`);
  for (const format of FORMATS) {
    const small = measure(join(folder, 'input'), format, ROWS);
    const large = measure(join(folder, 'input'), format, 10 * ROWS);
    console.log(
      `${format.name.padEnd(10)}  ${large.peakMiB.toFixed(0)} MiB ÷ ${small.peakMiB.toFixed(0)} MiB = ` +
        `${(large.peakMiB / small.peakMiB).toFixed(2)}  (the larger file has ${large.fileMiB.toFixed(0)} MiB)`,
    );
  }
} finally {
  rmSync(folder, { recursive: true });
}
