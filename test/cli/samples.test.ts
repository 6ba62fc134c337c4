// A sample is never changed or removed: every later version must open it.
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, expectFailure, file, lines, near, read, run } from './support.js';

const JOB = near('samples/job.ts');

// It was saved by two runs with --processing-time-column ts: on this as orders.csv beside it, then on this from a pipe.
const CSV = lines(
  'user,ts,id,note',
  '007,2026-01-01 00:00:10,9007199254740993,"Zürich, ""old"" town"',
  '007,2026-01-01 00:00:20,2,',
);
const PIPED = lines(
  '{"user": "bob", "ts": "2026-01-01T00:00:30Z", "id": 3, "note": {"a": [1.50, null, true]}}',
);

describe('format version 1', () => {
  const copy = () => file('state.json', read(near('samples/version-1.json')));

  test('opens whole', async () => {
    const { stdout } = await cli(['state', copy()]);
    for (const part of [
      'Processing time: 2026-01-01T00:00:30Z',
      'Watermark:       2026-01-01T00:00:25Z',
      '2 rows of orders.csv',
      '1 row of a pipe',
      '|007 |0    |bigint 9007199254740993|\n|007 |1    |bigint 2               |\n|bob |0    |bigint 3               |',
      '|007 |2026-01-01T00:01:10Z|\n|bob |2026-01-01T00:01:30Z|',
    ])
      expect(stdout).toContain(part);
  });

  test('resumes with its positions, schema, state, timers and watermark', async () => {
    const args = ['--checkpoint', copy()];
    expect((await run(JOB, PIPED, ...args)).stderr).toContain('Read 0 rows');
    const more = lines(
      '8,2026-01-01 00:00:24,4,late',
      '007,2026-01-01 00:00:40,5,',
      '9,2026-01-01 00:09:00,6,',
    );
    expect((await run(JOB, CSV + more, ...args)).rows).toEqual([
      { user: '007', ids: ['bigint 9007199254740993', 'bigint 2', 'bigint 5'], at: '2026-01-01T00:01:10Z' },
      { user: 'bob', ids: ['bigint 3'], at: '2026-01-01T00:01:30Z' },
    ]);
  });

  test('knows its file after the two have moved together', async () => {
    const state = copy();
    const input = join(dirname(state), 'orders.csv');
    writeFileSync(input, CSV.replace(',2,', ',22,'));
    expectFailure(await cli(['run', JOB, input, '--checkpoint', state]), 3, 'has changed');
  });
});
