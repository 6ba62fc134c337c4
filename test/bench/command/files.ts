import { appendFileSync, writeFileSync } from 'node:fs';

const KEYS = 100;
const START = Date.UTC(2026, 0, 1);
const ROWS_A_WRITE = 10_000;

const rowAt = (index: number) => ({
  user: `user-${index % KEYS}`,
  ts: new Date(START + index * 137).toISOString(),
  amount: ((index * 7919) % 100_000) / 100,
  page: `/docs/section-${index % 977}/page`,
});
const json = (index: number): string => JSON.stringify(rowAt(index));

export const FORMATS = {
  CSV: {
    start: 'user,ts,amount,page\n',
    row: (index: number) => `${Object.values(rowAt(index))}\n`,
    end: '',
  },
  'JSON Lines': { start: '', row: (index: number) => `${json(index)}\n`, end: '' },
  'a JSON array': { start: '[', row: (index: number) => (index > 0 ? ',' : '') + json(index), end: ']' },
};

export function writeRows(path: string, format: keyof typeof FORMATS, rows: number): void {
  const { start, row, end } = FORMATS[format];
  writeFileSync(path, start);
  for (let done = 0; done < rows; done += ROWS_A_WRITE) {
    const length = Math.min(ROWS_A_WRITE, rows - done);
    appendFileSync(path, Array.from({ length }, (_, index) => row(done + index)).join(''));
  }
  appendFileSync(path, end);
}
