import { describe, expect, test } from 'vitest';
import { outputDifference } from '../../../src/playground/output-difference.js';
import { stateAt } from '../../../src/playground/state-at.js';
import { setCells } from '../../../src/playground/table/edits.js';
import { countRows } from '../../../src/playground/table/table.js';
import { ask, fileOf, outputOf, play, projectOf, sceneOf } from './support.js';

const IMPORT = "import { defineProcessor, readStream, transformWithState } from 'tws-tester';\n";

/** Its handler's first statement is on line 5. */
const counting = (statement = '', options = "inputStructType: 'k string, n int'") => `${IMPORT}type Unused = {
  a: string };
const processor = defineProcessor({ state: { seen: { value: 'long' } }, outputStructType: 'k string, seen long', *handleInputRows(k: string, rows) {
  ${statement}
  const seen = (this.state.seen.get() ?? 0) + [...rows].length;
  this.state.seen.update(seen);
  yield { k, seen };
} });
export default transformWithState({ processor, groupBy: 'k', ${options} });`;

const WINDOWS = `${IMPORT}export default readStream('ts timestamp').withWatermark('ts', '0 seconds').groupBy().window('ts', '1 hour').agg({ n: 'count(*)' });`;
const times = (...all: string[]) => `ts\n${all.map((time) => `2026-03-02T${time}Z\n`).join('')}`;

describe('an error points at its line', () => {
  test.each([
    ['a syntax error', 'const = 1;', /Unexpected/],
    ['a name that is declared twice', 'let twice; let twice;', /'twice' has already been declared/],
    ["an error of the user's own", "throw new RangeError('no');", /^RangeError: no/],
    ['an error from deep in the engine', "this.state.seen.update('many');", /'many'/],
    ['a misspelt name', 'rowz.length;', /rowz is not defined/],
    ["an import of Node's", "require('node:fs');", /'node:fs' needs Node/],
    ['an import of a package that the page lacks', "require('left-pad');", /no module 'left-pad'/],
  ])('%s', async (_, statement, message) => {
    const { problem } = await play(projectOf(counting(statement), 'k,n\na,1'));
    expect(problem).toMatchObject({
      message: expect.stringMatching(message),
      place: { file: 'job.ts', line: 5 },
    });
  });

  test('a row that does not fit the output schema points at that schema', async () => {
    const { problem } = await play(projectOf(counting("yield { k, seen: 'x' };"), 'k,n\na,1'));
    expect(problem.place.line).toBe(4);
  });

  test('a module without a job says what to write', async () => {
    const { problem } = await play(projectOf(counting().replace('export default', 'export const job =')));
    expect(problem.message).toContain('add "export default job"');
  });

  test('a bad cell points at its row and column', async () => {
    const project = projectOf(counting(), 'k,n\na,1\nb,2\nc,3', { batchSize: 2 });
    const table = setCells((await play(project)).input.table, { batch: 1, index: 0 }, { n: 'three' });
    expect((await play(project, { table })).problem).toMatchObject({
      message: expect.stringMatching(/^The column 'n' is 'three'[^-]*$/),
      cell: { batch: 1, index: 0, column: 'n' },
    });
  });

  test('the batches before a failure are kept', async () => {
    const outcome = await play(projectOf(counting("if (k === 'b') throw 7;"), 'k,n\na,1\nb,2'));
    expect(outcome.problem).toEqual({ title: 'The job failed in batch 1', message: 'It threw 7.' });
    expect(outputOf(outcome)).toEqual(['a 1']);
  });
});

describe('batches without data', () => {
  const project = projectOf(WINDOWS, times('09:30', '10:30', '09:40'));
  const causes = ({ run }) => run.batches.map(({ cause }) => cause);

  test('as Spark runs them, one follows each move of the watermark, so the third row is late', async () => {
    const outcome = await play(project);
    expect(causes(outcome)).toEqual(['table', 'watermark', 'table', 'watermark', 'table']);
    expect(outputOf(outcome)).toEqual(['09:00–10:00 1']);
  });

  test('under a backlog there is none between the rows, so it counts', async () => {
    expect(outputOf(await play(project, { pace: 'backlog' }))).toEqual(['09:00–10:00 2']);
  });

  test('draining closes the last window', async () => {
    expect(outputOf(await play(project, { drain: true })).at(-1)).toBe('10:00–11:00 1');
  });

  test('a timer that sets itself for ever ends at the limit, with a note', async () => {
    const ticking = `${IMPORT}const processor = defineProcessor({
      handleInputRows() { this.handle.registerTimer(1); },
      handleExpiredTimer(_key, now) { this.handle.registerTimer(now.getCurrentProcessingTimeInMs() + 1); },
    });
    export default transformWithState({ processor, groupBy: 'k', timeMode: 'ProcessingTime', inputStructType: 'k string' });`;
    const input = 'k,at\na,1970-01-01T00:00Z\na,2026-01-01T00:00Z';
    const { run, notes } = await play(projectOf(ticking, input, { processingTimeColumn: 'at' }));
    expect(run.batches).toHaveLength(300);
    expect(notes.at(-1)).toContain('at most 300 batches');
  });
});

describe('rows', () => {
  test('a value of any type is the same after it has been text in the table', async () => {
    const schema =
      's string, e string, z double, d decimal(30,2), b binary, day date, ts timestamp, wall timestamp_ntz, i interval day to second, m map<int,string>, o struct<a:array<timestamp>>';
    const row = {
      s: ' NA\n"x" ',
      e: '',
      z: 1.234,
      d: '12345678901234567890.50',
      b: 'AP8=',
      day: '2026-03-02',
      ts: '2026-03-02 09:00:00.123',
      wall: '2026-03-02 09:00',
      i: 'PT90S',
      m: { 1: 'x' },
      o: { a: ['2026-03-02 09:00', null] },
    };
    const job = `${IMPORT}export default readStream('${schema}');`;
    const { run, problem } = await play(projectOf(job, JSON.stringify(row), { timeZone: '+02:00' }));
    expect(problem).toBeUndefined();
    expect(run.test.statements[0]).toContain(
      `{ s: ' NA\\n"x" ', e: '', z: 1.234, d: '12345678901234567890.50', b: Uint8Array.of(0, 255), day: '2026-03-02', ` +
        "ts: new Date('2026-03-02T07:00:00.123Z'), wall: '2026-03-02T09:00:00', i: Duration.fromISO('PT1M30S'), " +
        "m: new Map([[1, 'x']]), o: { a: [new Date('2026-03-02T07:00:00.000Z'), null] } }",
    );
  });

  test('without an input schema, the table keeps the one that was inferred', async () => {
    const { input } = await play(projectOf(counting('', ''), 'k;n\na;1,5\nb;2,25'));
    expect(input.sources[0].columns).toEqual([
      { name: 'k', type: 'string' },
      { name: 'n', type: 'double' },
    ]);
    expect(input.table.batches[1].rows[0].cells).toEqual({ k: 'b', n: '2.25' });
  });

  test('a job without rows or a schema starts with an empty table', async () => {
    const outcome = await play({ ...projectOf(counting('', '')), inputs: [] });
    expect(outcome).toMatchObject({ input: { table: { batches: [] } }, run: { batches: [] } });
    expect(outcome.problem).toBeUndefined();
  });

  test('an input is cut after 2,000 rows, with a note', async () => {
    const read = (count) => play(projectOf(counting(), `k,n\n${'a,1\n'.repeat(count)}`));
    expect((await read(2000)).notes).toEqual([]);
    const { input, notes } = await read(2001);
    expect(countRows(input.table)).toBe(2000);
    expect(notes).toEqual([expect.stringContaining('cut after 2000 rows')]);
    const table = setCells(input.table, { batch: 0, index: 0 }, { n: '2' });
    expect((await play(projectOf(counting()), { table })).notes).toEqual(notes);
  });

  test.each([
    ['CSV', (rows) => `k,n\n${rows.map((k) => `${k},12345\n`).join('')}`.slice(0, -3)],
    ['a JSON array', (rows) => JSON.stringify(rows.map((k) => ({ k, n: 12345 }))).slice(0, -4)],
  ])('where %s was cut in a row, that half is not taken for a row', async (_, textOf) => {
    const text = textOf(Array.from({ length: 1000 }, () => 'k'.repeat(390)));
    const { input, notes } = await play({
      ...projectOf(counting()),
      inputs: [fileOf(text, { isCut: true })],
    });
    const rows = input.table.batches.flatMap(({ rows }) => rows);
    expect(rows.length).toBeGreaterThan(900);
    expect(rows.length).toBeLessThan(1000);
    expect(new Set(rows.map(({ cells }) => cells.n))).toEqual(new Set(['12345']));
    expect(notes).toEqual([expect.stringContaining('at most 300 kB')]);
  });

  test("pasted rows that cannot be read give the reader's message", async () => {
    const { problem } = await ask('read', {
      scene: sceneOf(projectOf(counting())),
      inputs: [fileOf('key,n\na,1')],
    });
    expect(problem.message).toContain("lacks 'k', which the job needs");
  });

  test('an input for a source that the job lacks is refused', async () => {
    const { problem } = await play({ ...projectOf(counting()), inputs: [fileOf('k\na', { source: 'web' })] });
    expect(problem.message).toContain("There is no source 'web'");
  });
});

test('each batch shows what it changed, what it left alone and what it printed', async () => {
  const { run } = await play(projectOf(counting("console.log('key', { k });"), 'k,n\na,1\nb,1\na,1'));
  expect(stateAt(run, 2)).toMatchObject([
    { key: 'a', isTouched: true, entries: [{ label: 'seen', before: '1', after: '2' }] },
    { key: 'b', isTouched: false, entries: [{ label: 'seen', before: '1', after: '1' }] },
  ]);
  expect(stateAt(run, 0)).toMatchObject([{ key: 'a', entries: [{ before: undefined, after: '1' }] }]);
  expect(run.batches[1].printed).toEqual(["key { k: 'b' }"]);
});

test("a module's variables do not outlive a run", async () => {
  const project = projectOf(`let calls = 0; ${counting('k += ++calls;')}`, 'k,n\na,1');
  expect([outputOf(await play(project)), outputOf(await play(project))]).toEqual([['a1 1'], ['a1 1']]);
});

test('the effect of a change is the rows lost and gained, in whichever batch, and a repeat counts', async () => {
  const runOf = async (rows) =>
    (await play(projectOf(`${IMPORT}export default readStream('a int, b int');`, `a,b\n${rows}`))).run;
  expect(outputDifference(await runOf('1,1\n2,2\n2,2'), await runOf('3,3\n2,2\n1,1'))).toEqual({
    lost: [expect.stringMatching(/^a:\s2, b:\s2$/)],
    gained: [expect.stringMatching(/^a:\s3, b:\s3$/)],
  });
});

test('"Find a bug" varies the rows of the table, where made-up messages never get past the parser', async () => {
  const code = `${IMPORT}const parse = (text) => { const [, k] = /^order:(.+)$/.exec(atob(text)) ?? []; return k ? [{ k }] : []; };
    const safely = (text) => { try { return parse(text); } catch { return []; } };
    let calls = 0;
    const processor = defineProcessor({ outputStructType: 'calls long', *handleInputRows() { yield { calls: ++calls }; } });
    export default readStream('value string').flatMap(({ value }) => safely(value), 'k string').groupBy('k').transformWithState({ processor });`;
  const search = (input) => ask('findBug', { scene: sceneOf(projectOf(code, input)), also: [] });
  expect((await search('')).passed.warnings).not.toEqual([]);
  expect((await search(`value\n${btoa('order:a')}`)).found.report).toContain("'deterministic' failed");
});
