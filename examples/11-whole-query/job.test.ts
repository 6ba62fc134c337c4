import { expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import 'tws-tester/vitest';
import job, { clicks } from './job.js';
import byStart from './mistake.js';

const at = (time: string) => new Date(`2026-03-02T${time}Z`);
const message = (id: string, user: string, time: string, site = 'shoes.example') => ({
  value: JSON.stringify({ id, site, user, time: at(time) }),
});
const hour = (start: string, end: string) => ({ start: at(start), end: at(end) });

test('any stream is a job, so the first steps can be tested alone', () => {
  const rows = new StreamTester(clicks).batch([
    message('c1', 'u1', '09:00', 'hats.example'),
    message('c2', 'u1', '09:01', 'unknown.example'),
    { value: '{"id": "c3", "site": "hats.exa' },
    { value: '{"id": "c4", "site": "hats.example", "user": "u1", "time": "soon"}' },
    { value: null },
  ]);

  expect(rows).toEqual([{ id: 'c1', customer: 'Brim', user: 'u1', time: at('09:00') }]);
});

test('a session counts in the hour in which it ends, and a repeated message counts once', () => {
  const stream = new StreamTester(job);
  stream.process([message('c1', 'u1', '09:00'), message('c2', 'u2', '09:05')]);
  stream.process([message('c1', 'u1', '09:00'), message('c3', 'u1', '09:20', 'boots.example')]);
  stream.process([message('c4', 'u2', '09:35')]);

  // u1's session ends at 09:50. u2 was away for 30 minutes, and so has two, which end at 09:35 and 10:05.
  expect(stream.drain()).toEqualRows([
    { window: hour('09:00', '10:00'), customer: 'Stride', sessions: 2, clicks: 3 },
    { window: hour('10:00', '11:00'), customer: 'Stride', sessions: 1, clicks: 1 },
  ]);
  expect(stream).toBeDrained();
});

test('one watermark serves all three operators, so a session and its hour can close in the same batch', () => {
  const stream = new StreamTester(job);
  stream.batch([message('c1', 'u1', '09:00')]);
  stream.batch([message('c2', 'u2', '10:10')]);

  expect(stream.batch()).toEqual([
    { window: hour('09:00', '10:00'), customer: 'Stride', sessions: 1, clicks: 1 },
  ]);
  // They are listed from the sink backwards. No hour is open, and the others hold only u2's click.
  expect(stream.lastProgress?.stateOperators).toMatchObject([
    { operatorName: 'stateStoreSave', numRowsTotal: 0 },
    { operatorName: 'transformWithStateInPySparkExec', numRowsTotal: 1 },
    { operatorName: 'dedupeWithinWatermark', numRowsTotal: 1 },
  ]);
});

test('the usual mistake: counting a session in the hour in which it began', () => {
  // A test whose watermark jumps over the whole session passes.
  const hasty = new StreamTester(byStart);
  expect(hasty.process([message('c1', 'u1', '09:00'), message('c2', 'u2', '12:00')])).toHaveLength(1);

  // With steady traffic, the watermark has passed a session's start long before the session is emitted.
  const steady = new StreamTester(byStart);
  steady.process([message('c1', 'u1', '09:00'), message('c2', 'u2', '09:20')]);
  expect(() => steady.process([message('c3', 'u2', '09:45')])).toThrow(
    'EMITTING_ROWS_OLDER_THAN_WATERMARK_NOT_ALLOWED',
  );
});
