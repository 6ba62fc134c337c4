// Compiled, never run. A line under @ts-expect-error must be refused.
import type { Duration } from 'luxon';
import fc from 'fast-check';
import { expect, expectTypeOf } from 'vitest';
import 'tws-tester/vitest';
import { arbitraryRow, checkJob } from 'tws-tester/fast-check';
import {
  applyInPandas,
  applyInPandasWithState,
  DataType,
  flatMapGroupsWithState,
  inferSchema,
  PandasStatefulProcessor,
  StatefulProcessor,
  StreamTester,
  StructType,
  TestGroupState,
  toFrame,
  toRows,
  transformWithState,
  TwsTester,
  withBigInt,
} from 'tws-tester';
import type {
  Frame,
  GroupState,
  Infer,
  ListState,
  MapState,
  StatefulProcessorHandle,
  ValueState,
} from 'tws-tester';
import { RunningCount, type Count } from '../support/processors/running-count.js';

declare const handle: StatefulProcessorHandle;
declare function declared<T>(state: T): void;

// What is inferred
expectTypeOf<Infer<'long'>>().toEqualTypeOf<number>();
expectTypeOf<Infer<' DECIMAL(10, 2) '>>().toEqualTypeOf<string>();
expectTypeOf<Infer<'binary'>>().toEqualTypeOf<Uint8Array>();
expectTypeOf<Infer<'timestamp'>>().toEqualTypeOf<Date>();
expectTypeOf<Infer<'timestamp without time zone'>>().toEqualTypeOf<string>();
expectTypeOf<Infer<'interval day to second'>>().toEqualTypeOf<Duration>();
expectTypeOf<Infer<'array<boolean>'>>().toEqualTypeOf<(boolean | null)[]>();
expectTypeOf<Infer<'Map<date, array<float>>'>>().toEqualTypeOf<Map<string, (number | null)[] | null>>();
expectTypeOf<Infer<'count long, Seen timestamp NOT NULL'>>().toEqualTypeOf<{
  count: number | null;
  Seen: Date;
}>();
expectTypeOf<Infer<'date date, long string'>>().toEqualTypeOf<{ date: string | null; long: string | null }>();
expectTypeOf<Infer<'s struct<a: int not null, b decimal(5,2)> not null'>>().toEqualTypeOf<{
  s: { a: number; b: string | null };
}>();
expectTypeOf<Infer<"`a, ``b` int comment 'x, y > \\'z', c: int">>().toEqualTypeOf<{
  'a, `b': number | null;
  c: number | null;
}>();
expectTypeOf<Infer<'\n  a int, -- first\n  b int /* second */\n'>>().toEqualTypeOf<{
  a: number | null;
  b: number | null;
}>();
expectTypeOf<Infer<'a lung'>>().toBeUnknown();
expectTypeOf<Infer<string>>().toBeUnknown();

expectTypeOf(handle.getValueState('v', 'n long').get()).toEqualTypeOf<{ n: number | null } | undefined>();
expectTypeOf([...handle.getListState('l', 'string').get()]).toEqualTypeOf<string[]>();
expectTypeOf([...handle.getMapState('m', 'string', 'timestamp').iterator()]).toEqualTypeOf<
  [string, Date][]
>();
expectTypeOf(handle.getValueState('v', withBigInt('id long not null')).get()).toEqualTypeOf<
  { id: bigint } | undefined
>();
expectTypeOf(handle.getValueState('v', DataType.fromDDL('int')).get()).toEqualTypeOf<number | undefined>();
expectTypeOf(handle.getValueState('v', new StructType()).get()).toBeUnknown();
expectTypeOf(handle.getValueState<{ n: number }>('v', 'n long').get()).toEqualTypeOf<
  { n: number } | undefined
>();
expectTypeOf(handle.getMapState<string, number>('m', 'string', 'long').getValue('k')).toEqualTypeOf<
  number | undefined
>();
expectTypeOf(DataType.fromDDL('a int').toDDL()).toBeString();
expectTypeOf(StructType.fromDDL(String('a int')).treeString()).toBeString();
expectTypeOf(new TwsTester(new RunningCount()).test('a', [])).toEqualTypeOf<Count[]>();

// Declared types that fit
interface Session {
  status: 'open' | 'closed';
  pages: string[];
}
declared<ValueState<{ count: number }>>(handle.getValueState('v', 'count long'));
declared<ValueState<Session>>(handle.getValueState('v', 'status string, pages array<string>'));
declared<ValueState<Session>>(handle.getValueState('v', inferSchema([])));
declared<ValueState<Session>>(handle.getValueState('v', String('from a file')));
declared<ValueState<bigint>>(handle.getValueState('v', withBigInt('long')));
declared<ValueState<Map<string, number>>>(handle.getValueState('v', 'map<string, int>'));
declared<ListState<Date>>(handle.getListState('l', 'timestamp'));
declared<MapState<string, { n: number }>>(handle.getMapState('m', 'string', 'n int'));

// What else may be written
handle
  .getValueState('v', 'at timestamp not null, price decimal(5,2), tags map<string, int>, note string')
  .update({ at: 0, price: 1.5, tags: { a: 1n } });

// @ts-expect-error a misspelt column
declared<ValueState<{ count: number }>>(handle.getValueState('v', 'cuont long'));
// @ts-expect-error a column of another type
declared<ValueState<{ count: string }>>(handle.getValueState('v', 'count long'));
// @ts-expect-error a field that the schema lacks
declared<ValueState<{ count: number; extra: string }>>(handle.getValueState('v', 'count long'));
// @ts-expect-error a bare type for a struct
declared<ListState<number>>(handle.getListState('l', 'count long'));
// @ts-expect-error a key of another type
declared<MapState<number, number>>(handle.getMapState('m', 'string', 'long'));
// @ts-expect-error bigint without the opt-in
declared<ValueState<bigint>>(handle.getValueState('v', 'long'));
// @ts-expect-error a value of another type
handle.getValueState('v', 'long').update('1');
// @ts-expect-error null as a whole value
handle.getValueState('v', 'long').update(null);
// @ts-expect-error a missing column that is not null
handle.getValueState('v', 'a int not null, b int').update({ b: 1 });
// @ts-expect-error an unknown column
handle.getValueState('v', 'a int').update({ a: 1, b: 1 });
// @ts-expect-error a key of another type
new TwsTester(new RunningCount()).test(1, []);
// @ts-expect-error an unknown option
new TwsTester(new RunningCount(), { timemode: 'None' });
// @ts-expect-error an async handler
new TwsTester({ init() {}, async *handleInputRows() {} });

// Jobs, frames and group functions
const counts = new StreamTester(transformWithState({ processor: () => new RunningCount(), groupBy: 'user' }));
expectTypeOf(counts.batch([{ user: 'a', page: '/' }])).toEqualTypeOf<Count[]>();
// @ts-expect-error a row without a column that the processor needs
counts.batch([{ user: 'a' }]);

class Sums extends PandasStatefulProcessor<string, { v: number }, { sum: number }> {
  init() {}
  *handleInputRows(_key: string, frames: Iterable<Frame<{ v: number }>>) {
    for (const { v } of frames) yield { sum: [v.reduce((a, b) => a + b, 0)] };
  }
}
expectTypeOf(new TwsTester(new Sums()).testInPandas('a', { v: [1] })).toEqualTypeOf<{ sum: number[] }>();
expectTypeOf(new TwsTester(new Sums()).test('a', [{ v: 1 }])).toEqualTypeOf<{ sum: number }[]>();
expectTypeOf(
  new StreamTester(transformWithState({ processor: () => new Sums(), groupBy: 'k' })).output,
).toEqualTypeOf<{ sum: number }[]>();
expectTypeOf(toRows(toFrame([{ a: 1 }]))).toEqualTypeOf<{ a: number }[]>();

const totals = applyInPandasWithState({
  func: function* (key, frames, state) {
    expectTypeOf(state.get()).toEqualTypeOf<{ total: number | null }>();
    for (const frame of frames) yield { id: [key], total: [frame.anyColumn?.length] };
  },
  groupBy: 'id',
  outputStructType: 'id long not null, total long',
  stateStructType: 'total long',
});
expectTypeOf(new StreamTester(totals).batch([{ id: 1 }])).toEqualTypeOf<
  { id: number; total: number | null }[]
>();

function* countRows(key: string, rows: Iterable<{ at: Date }>, state: GroupState<{ n: number }>) {
  yield { key, n: (state.getOption()?.n ?? 0) + [...rows].length };
}
const rowCounts = flatMapGroupsWithState({
  func: countRows,
  groupBy: 'k',
  stateStructType: 'n int',
  inputStructType: 'k string, at timestamp',
  initialState: [['a', { n: 1 }]],
});
expectTypeOf(new StreamTester(rowCounts).batch([{ k: 'a', at: 0 }])).toEqualTypeOf<
  { key: string; n: number }[]
>();
countRows('a', [], TestGroupState.create({ optionalState: { n: 1 } }));
countRows('a', [], TestGroupState.create());
// @ts-expect-error a state type that does not fit its schema
flatMapGroupsWithState({ func: countRows, groupBy: 'k', stateStructType: 'm int' });

expectTypeOf(
  applyInPandas([{ k: 'a', v: 1 }], {
    groupBy: 'k',
    outputStructType: 'top double not null',
    func: (_key, frame) => ({ top: [Math.max(...frame.v)] }),
  }),
).toEqualTypeOf<{ top: number }[]>();

// Matchers and property checks
expect(counts).toHaveState('count', 'a', 1);
expect(counts).not.toBeDrained();
// @ts-expect-error times are a list
expect(counts).toHaveTimers('a', 5);
checkJob(totals, {
  row: fc.record({ id: fc.nat() }),
  invariant: ({ output }) => output.every(({ id }) => id >= 0),
});
checkJob(transformWithState({ processor: () => new RunningCount(), groupBy: 'user' }), {
  row: fc.record({ page: fc.string() }),
  reference: (rows) => rows.map(({ page }) => page),
});
// @ts-expect-error an unknown property
checkJob(totals, { properties: ['fast'] });
expectTypeOf(fc.sample(arbitraryRow('n int not null'))).toEqualTypeOf<{ n: number }[]>();

// The types that a class declares hold, even where its methods say less
class Sparse extends StatefulProcessor<string, { n: number }, { v: string | null }> {
  init() {}
  *handleInputRows() {
    yield { v: 'a' };
  }
  *handleExpiredTimer() {
    yield { v: null };
  }
}
expectTypeOf(new TwsTester(new Sparse()).test('a', [{ n: 1 }])).toEqualTypeOf<{ v: string | null }[]>();
const sparse = new StreamTester(transformWithState({ processor: () => new Sparse(), groupBy: 'k' }));
// @ts-expect-error the input type is known
sparse.batch([{ n: 'one' }]);
