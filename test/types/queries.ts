// Compiled, never run. A line under @ts-expect-error must be refused.
import { expectTypeOf } from 'vitest';
import {
  mapGroupsWithState,
  PandasStatefulProcessor,
  readStream,
  StatefulProcessor,
  StreamTester,
  withBigInt,
} from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import type { Job } from 'tws-tester';

type OutputOf<Query> = Query extends Job<unknown, unknown, infer Output> ? Output : never;
declare function processorOf<Key, Input>(): StatefulProcessor<Key, Input, { user: string }>;
declare const ofFrames: () => PandasStatefulProcessor<string, { id: number }, { user: string }>;

const clicks = readStream('value string')
  .map(({ value }) => JSON.parse(value ?? '{}'), 'user string, id long not null, ts timestamp')
  .filter(({ user }) => user !== 'bot')
  .withWatermark('ts', '10 seconds')
  .dropDuplicatesWithinWatermark(['id']);
const users = clicks.groupBy('user');
const outputStructType = 'user string, pages int, end timestamp';

const hourly = users
  .transformWithState({
    processor: processorOf<string, { ts: Date }>,
    outputStructType,
    eventTimeColumnName: 'end',
  })
  .groupBy('user')
  .window('end', '1 hour')
  .agg({ sessions: 'count(*)', pages: 'sum(pages)', last: 'max(end)' });
const [row] = new StreamTester(hourly).process([{ value: '{}' }]);
expectTypeOf(row!.window.start).toEqualTypeOf<Date>();
expectTypeOf<Omit<OutputOf<typeof hourly>, 'window'>>().toEqualTypeOf<{
  user: string | null;
  sessions: number;
  pages: number | null;
  last: Date | null;
}>();
hourly.groupBy().window('window', '1 day');

export const picked = clicks.withColumn('id', 'string', ({ id }) => String(id)).select(['id', 'ts']);
expectTypeOf<OutputOf<typeof picked>>().toEqualTypeOf<{ id: string | null; ts: Date | null }>();

export const money = readStream(withBigInt('n long, price decimal(9, 2)'))
  .groupBy()
  .agg({ n: 'sum(n)', mean: 'avg(n)', price: 'avg(price)' });
expectTypeOf<OutputOf<typeof money>>().toEqualTypeOf<{
  n: bigint | null;
  mean: number | null;
  price: string | null;
}>();

// Callbacks get their parameters from the stream.
clicks.groupBy(['user', 'id']).flatMapGroupsWithState({
  stateStructType: 'long',
  outputStructType,
  *func(key, rows, state) {
    expectTypeOf(key).toEqualTypeOf<[string | null, number]>();
    expectTypeOf([...rows][0]!.ts).toEqualTypeOf<Date | null>();
    yield { user: key[0], pages: state.get() };
  },
});
users.transformWithState({
  outputStructType,
  processor: () => ({
    init() {},
    handleInputRows(user, rows) {
      expectTypeOf(user).toEqualTypeOf<string | null>();
      expectTypeOf([...rows][0]!.id).toEqualTypeOf<number>();
    },
  }),
});
users.transformWithState({ processor: ofFrames, outputStructType });
users.mapGroupsWithState({ stateStructType: 'long', outputStructType, func: (user: string) => ({ user }) });
users.applyInPandasWithState({
  stateStructType: 'long',
  outputStructType,
  func: (_, frames) => [{ pages: [...frames][0]!.id }],
});
export const short = mapGroupsWithState({
  groupBy: 'k',
  stateStructType: 'long',
  func: (_, __, state) => ({ n: state.get() }),
});
expectTypeOf<OutputOf<typeof short>>().toEqualTypeOf<{ n: number }>();

const [a, b] = [readStream('n int', { name: 'a' }), readStream('n int not null', { name: 'b' })];
const both = new StreamTester(a.union(b));
expectTypeOf(both.batch({ a: [{ n: null }] })).toEqualTypeOf<{ n: number | null }[]>();
both.batch();
new StreamTester(a).batch([{ n: 1 }]);
new StreamTester(a).batch({ a: [{ n: 1 }] });

checkJob(a, { reference: (rows) => rows.map(({ n }) => ({ n })) });
checkJob(a.union(b), { reference: (rows) => [...rows.a, ...rows.b.map(({ n }) => ({ n: n + 0 }))] });

// @ts-expect-error a source that the query lacks
both.batch({ c: [] });
// @ts-expect-error a row that does not fit its source
both.batch({ b: [{ n: null }] });
// @ts-expect-error rows without their source
both.batch([{ n: 1 }]);
// @ts-expect-error other columns
a.union(clicks);
// @ts-expect-error a misspelt column
clicks.groupBy('usr');
// @ts-expect-error a misspelt column
clicks.dropDuplicates(['di']);
// @ts-expect-error a column that select left out
picked.filter(({ user }) => user === 'a');
// @ts-expect-error not a timestamp
clicks.withWatermark('id', 0);
// @ts-expect-error not a timestamp
users.window('user', 1);
// @ts-expect-error a misspelt column
users.agg({ n: 'sum(di)' });
// @ts-expect-error a value that does not fit
clicks.map(({ user }) => ({ n: user }), 'n int');
// @ts-expect-error a value that does not fit
clicks.withColumn('n', 'int', ({ user }) => user);
// @ts-expect-error the processor reads a column that is not there
users.transformWithState({ processor: processorOf<string, { page: string }>, outputStructType });
// @ts-expect-error the processor takes another key
users.transformWithState({ processor: processorOf<number, { id: number }>, outputStructType });
users.transformWithState({
  processor: processorOf<string, object>,
  outputStructType,
  // @ts-expect-error not an output column
  eventTimeColumnName: 'ts',
});
// @ts-expect-error no output schema
users.transformWithState({ processor: processorOf<string, object> });
