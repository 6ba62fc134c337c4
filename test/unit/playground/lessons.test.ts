import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { delaySites, withDelay } from '../../../src/playground/delays.js';
import { packLessons } from '../../../src/playground/node/pack-lessons.js';
import { addBatch, addRow, setCells, shiftRow } from '../../../src/playground/table/edits.js';
import { cli } from '../cli/support.js';
import { ask, outputOf, play, sceneOf } from './support.js';

const EXAMPLES = fileURLToPath(new URL('../../../examples', import.meta.url));
const lessons = await packLessons(EXAMPLES);

/** Replaces each text with the one after it. */
const code =
  (file: string, ...texts: string[]) =>
  ({ files }) => {
    let { text } = files[file];
    for (let at = 0; at < texts.length; at += 2) {
      expect(text).toContain(texts[at]);
      text = text.replace(texts[at], texts[at + 1]);
    }
    return { edits: { [file]: text } };
  };
const rows = (edit) => (_project, table) => ({ table: edit(table) });
const heartbeat = (time: string) =>
  rows((table) => {
    const last = table.batches.length;
    return addRow(addBatch(table, last), last, { source: 'shop', cells: { time: `2026-03-02T${time}Z` } });
  });
const reading = (batch: number) =>
  rows((table) => addRow(table, batch, { source: '', cells: { sensor: 'cellar', celsius: '12' } }));
const delay =
  (minutes: number) =>
  ({ files: { 'job.ts': job } }) => ({
    edits: { 'job.ts': withDelay(job.text, delaySites(job.text)[0], minutes * 60_000) },
  });
const withSales = (count: string) =>
  code(
    'job.ts',
    ...["'shop string, cents long,", "'shop string, sales long, cents long,"],
    ...["value: 'cents long,", "value: 'sales long, cents long,"],
    ...['const totals = {', 'const totals = { sales: before?.sales ?? 0,'],
    ...['totals.cents += cents;', `totals.cents += cents; ${count}`],
  );

// For each lesson: a solution, a near miss, and a row that the job emits but its mistake does not.
const CASES = {
  '01': [
    code('job.ts', 'yield', 'if (views > 1) yield'),
    code('job.ts', 'this.state.views.update', 'if (views < 2) return; this.state.views.update'),
    '/pricing 1',
  ],
  '02': [
    code('job.ts', "'10 minutes'", "'15 minutes'"),
    code('job.ts', "'10 minutes'", "'1 hour'"),
    'tea r4 null',
  ],
  '03': [delay(20), delay(15), 'u2 09:10 0 1'],
  '04': [code('job.ts', '15 *', '45 *'), code('job.ts', '15 *', '60 *'), 'card-1 p1 p3'],
  '05': [
    rows(
      (table) => shiftRow(shiftRow(table, { batch: 2, index: 1 }, 1).table, { batch: 3, index: 1 }, 1).table,
    ),
    rows((table) => setCells(table, { batch: 2, index: 1 }, { cents: '0' })),
    'shoes 09:00 95',
  ],
  '06': [
    code('job.ts', '3 * SLIDE', '2 * SLIDE'),
    code('job.ts', 'SLIDE = 5', 'SLIDE = 10'),
    'north 09:20 2 t4 1',
  ],
  '07': [
    rows((table) => setCells(table, { batch: 3, index: 0 }, { time: '2026-03-02T09:45Z' })),
    rows((table) => setCells(table, { batch: 3, index: 0 }, { time: '2026-03-02T09:46Z' })),
    'u2 o2 p1',
  ],
  '08': [withSales('if (cents > 0) totals.sales++;'), withSales('totals.sales++;'), 'shop-2 50450'],
  '09': [
    code('writer.ts', '{ points: 0 }', '{ points: 10 }'),
    code('writer.ts', 'account.points + points', 'account.points + points + 10'),
    'u2 { points: 1',
  ],
  '10': [reading(1), reading(0), 'roof 10 21 false'],
  '11': [
    code('job.ts', 'agg({', "agg({ longest: 'max(clicks)',"),
    code('job.ts', 'agg({', "agg({ longest: 'min(clicks)',"),
    '09:00–10:00 Stride 1 2',
  ],
  '12': [heartbeat('11:05'), heartbeat('11:04'), '09:00–10:00 4 410'],
};

test('it has every lesson that the course lists, with its text', () => {
  const listed = readFileSync(`${EXAMPLES}/README.md`, 'utf8').matchAll(/^\| \[\d+\..*?\]\((.*?)\)/gm);
  expect(lessons.map(({ id }) => id)).toEqual(Array.from(listed, ([, folder]) => folder));
  expect(lessons[8]).toMatchObject({
    title: 'A writer that is safe under redelivery',
    lesson: { ideaHtml: expect.stringMatching(/and <code>writer.ts<\/code> adds[^]*href="#05-ad-billing"/) },
  });
});

describe.each(lessons)('$id', (lesson) => {
  const [solution, nearMiss, right] = CASES[lesson.id.slice(0, 2)];

  test('its task is open as given and after a near miss, and done with a solution', async () => {
    const given = await play(lesson);
    expect(given.problem).toBeUndefined();
    expect(given.verdict).toBeTypeOf('string');
    const after = (edit) => play(lesson, edit(lesson, given.input.table));
    expect((await after(nearMiss)).verdict).toBeTypeOf('string');
    expect((await after(solution)).verdict).toBe(true);
  });

  test("its mistake shows on the lesson's own rows", async () => {
    const shown = (outcome) =>
      [...outputOf(outcome), ...outcome.run.batches.flatMap(({ printed }) => printed)].join('\n');
    const mistaken = await play(lesson, { entry: 'mistake.ts' });
    expect(shown(await play(lesson))).toContain(right);
    expect(shown(mistaken)).not.toContain(right);
    // Only the mistake of the whole query is one that Spark refuses.
    expect(mistaken.problem?.message.match(/OLDER_THAN_WATERMARK/)?.length).toBe(
      lesson.id.startsWith('11') ? 1 : undefined,
    );
  });
});

test.each(lessons.filter(({ id }) => !/^(08|09|12)/.test(id)))(
  '"Find a bug" finds the mistake of $id, with rows that the page can run',
  async (lesson) => {
    fc.configureGlobal({ seed: 1 });
    const { found } = await ask('findBug', { scene: sceneOf(lesson, { entry: 'mistake.ts' }), also: [] });
    const { run, problem } = await play(lesson, { table: found.table, pace: 'exact', drain: true });
    expect(problem).toBeUndefined();
    expect(run.batches.some(({ rowCount }) => rowCount > 0)).toBe(true);
  },
);

test.each([
  ['03-sessions', [], {}],
  ['03-sessions', ['--backlog', '--drain'], { pace: 'backlog', drain: true }],
  ['10-group-function', ['--processing-time-column', 'time'], {}],
])('%s %j emits in the same batches as under the command run', async (id, flags, changes) => {
  const lesson = lessons.find((each) => each.id === id);
  const files = ['job.ts', 'events.csv'].map((name) => `${EXAMPLES}/${id}/${name}`);
  const { stdout } = await cli(['run', ...files, '--batch-size', String(lesson.flags.batchSize), ...flags]);
  const ofCommand = stdout
    .split('Batch: ')
    .slice(1)
    .map((table) => [parseInt(table), table.match(/^\|/gm).length - 1]);
  const { run } = await play(lesson, changes);
  expect(ofCommand).not.toEqual([]);
  expect(run.batches.map(({ id, output }) => [id, output.count]).filter(([, count]) => count)).toEqual(
    ofCommand,
  );
});
