// What does a step cost, and does a batch of a query cost only what it touches?
import { readStream, StreamTester } from 'tws-tester';
import { report, timeSteps } from './measure.js';

const SCHEMA = 'user string, id long, page string, ts timestamp';
const ROWS = Array.from({ length: 1000 }, (_, id) => ({
  user: `u${id % 10}`,
  id,
  page: `/docs/${id}`,
  ts: new Date(id + 1),
}));
const MESSAGES = ROWS.map((row) => ({ value: JSON.stringify({ ...row, ts: +row.ts }) }));
const start = (job) => new StreamTester(job, { keepOutput: false });

const parse = ({ value }) => JSON.parse(value);
const isDocs = ({ page }) => page.startsWith('/docs');
const section = ({ page }) => page.slice(1, 5);
const split = ({ user, page }) => page.split('/').map((word) => ({ user, word }));
const [clicks, messages] = [readStream(SCHEMA), readStream('value string')];

const steps = {
  'map, which parses JSON': [
    messages,
    MESSAGES,
    (stream) => stream.map(parse, SCHEMA),
    (rows) => rows.map(parse),
  ],
  'flatMap, which splits text': [
    clicks,
    ROWS,
    (stream) => stream.flatMap(split, 'user string, word string'),
    (rows) => {
      const output = [];
      for (const row of rows) for (const each of split(row)) output.push(each);
      return output;
    },
  ],
  filter: [clicks, ROWS, (stream) => stream.filter(isDocs), (rows) => rows.filter(isDocs)],
  withColumn: [
    clicks,
    ROWS,
    (stream) => stream.withColumn('section', 'string', section),
    (rows) =>
      rows.map((row) => ({ user: row.user, id: row.id, page: row.page, ts: row.ts, section: section(row) })),
  ],
};

for (const [name, [source, rows, add, loop]] of Object.entries(steps)) {
  const [without, within] = [start(source), start(add(source))];
  const [base, ours, plain] = timeSteps(
    [() => without.batch(rows), () => within.batch(rows), () => loop(rows)],
    200,
  );
  const detail = `${(ours - base).toFixed(0)} ns ÷ ${plain.toFixed(0)} ns a row`;
  report(`An added ${name} ÷ its function in a loop`, (ours - base) / plain, detail);
}

const FAR = 1e12;
// The idle keys lie far ahead. They come from a source that has no watermark, so they do not move the query's.
const timed = readStream(SCHEMA, { name: 'busy' })
  .withWatermark('ts', 0)
  .union(readStream(SCHEMA, { name: 'idle' }));
const operators = {
  dedupe: timed.dropDuplicates(['id', 'ts']),
  window: timed.groupBy('id').window('ts', 1).agg({ n: 'count(*)' }),
};

for (const [name, job] of Object.entries(operators)) {
  const prepare = (size) => {
    const stream = start(job);
    let now = 0;
    for (let first = 0; first < size; first += 10_000) {
      stream.batch({ idle: Array.from({ length: 10_000 }, (_, index) => ({ id: first + index, ts: FAR })) });
    }
    return () => stream.batch({ busy: [{ id: 0, ts: ++now }] });
  };
  const [small, large] = timeSteps([prepare(10_000), prepare(1_000_000)], 5000);
  const detail = `${large.toFixed(2)} µs ÷ ${small.toFixed(2)} µs`;
  report(
    `A batch that adds a key and evicts one, in a ${name}: 1,000,000 idle keys ÷ 10,000`,
    large / small,
    detail,
  );
}
