// Compiled, never run. A line under @ts-expect-error must be refused.
import { expect, expectTypeOf } from 'vitest';
import {
  defineProcessor,
  flatMapGroupsWithState,
  readStream,
  StreamTester,
  transformWithState,
  TwsTester,
} from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import 'tws-tester/vitest';
import { RunningCount } from '../support/processors/running-count.js';

const quietUsers = defineProcessor({
  keyType: 'string',
  inputStructType: 'page string not null, ts timestamp',
  outputStructType: 'user string, clicks long',
  state: {
    clicks: { value: 'long' },
    pages: { list: 'string', ttl: '1 hour' },
    visits: { map: ['string', 'n long not null'] },
  },
  handleInputRows(user, rows, timerValues) {
    expectTypeOf(user).toEqualTypeOf<string>();
    expectTypeOf([...rows]).toEqualTypeOf<{ page: string; ts: Date | null }[]>();
    expectTypeOf(this.state.visits.getValue('a')).toEqualTypeOf<{ n: number } | undefined>();
    this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs());
    // @ts-expect-error a misspelt variable
    this.state.clikcs.get();
    // @ts-expect-error a method of another kind
    this.state.clicks.appendValue(1);
    // @ts-expect-error a value of another type
    this.state.pages.appendValue(1);
  },
  *handleExpiredTimer(user) {
    yield { user, clicks: this.state.clicks.get() ?? 0 };
  },
});

defineProcessor({
  outputStructType: 'n long',
  // @ts-expect-error a row that does not fit
  handleInputRows: () => [{ n: 'one' }],
});

// Without schemas, the handlers' own types count.
const bare = defineProcessor({
  handleInputRows: (key: number, rows: Iterable<string>) => [{ key, n: [...rows].length }],
});
expectTypeOf(new TwsTester(bare()).test(1, ['a'])).toEqualTypeOf<{ key: number; n: number }[]>();

const tester = new TwsTester(quietUsers(), { timeMode: 'ProcessingTime' });
expectTypeOf(tester.test('u1', [{ page: '/', ts: '2026-01-01', more: 1 }])).toEqualTypeOf<
  { user: string | null; clicks: number | null }[]
>();
const [clicks, pages, visits] = [
  tester.peekValueState('clicks', 'u1'),
  tester.peekListState('pages', 'u1'),
  tester.peekMapState('visits', 'u1'),
];
expectTypeOf(clicks).toEqualTypeOf<number | undefined>();
expectTypeOf(pages).toEqualTypeOf<string[]>();
expectTypeOf(visits).toEqualTypeOf<Map<string, { n: number }>>();
tester.updateValueState('clicks', 'u1', 1n);
tester.updateMapState('visits', 'u1', { a: { n: 1 } });
tester.updateMapState('visits', 'u1', [['a', { n: 1 }]]);
expect(tester).toHaveState('pages', 'u1', ['/', expect.any(String)]);
expect(tester).not.toHaveState('visits', 'u1', { a: { n: 1 } });
expect(tester).toHaveState('clicks', 'u1', undefined);

const [flat] = tester.readState({ stateVarName: 'pages' });
expectTypeOf(flat!.list_element).toEqualTypeOf<{ value: { value: string }; ttlExpirationMs: number }>();
const [whole] = tester.readState({ stateVarName: 'visits', flattenCollectionTypes: false });
expectTypeOf(whole!.map_value).toEqualTypeOf<Map<{ value: string }, { n: number }>>();
const [change] = tester.readState({ stateVarName: 'clicks', readChangeFeed: true, changeStartBatchId: 0 });
expectTypeOf(change!.value).toEqualTypeOf<{ value: number } | null>();

// A helper that takes any tester takes this one, and a name that is not a literal is left to the run.
declare const anyName: string;
export const untyped: TwsTester<string, { page: string }> = new TwsTester(
  defineProcessor({
    state: { n: { value: 'int' } },
    handleInputRows(_key: string, _rows: Iterable<{ page: string }>) {},
  })(),
);
tester.peekValueState(anyName, 'u1');

// @ts-expect-error a missing column
tester.test('u1', [{ ts: 1 }]);
// @ts-expect-error a misspelt name
tester.peekListState('pagse', 'u1');
// @ts-expect-error another kind
tester.peekListState('clicks', 'u1');
// @ts-expect-error another type
export const text: string | undefined = tester.peekValueState('clicks', 'u1');
// @ts-expect-error another type
tester.updateValueState('clicks', 'u1', 'one');
// @ts-expect-error another type
tester.updateListState('pages', 'u1', [1]);
// @ts-expect-error a misspelt name
tester.deleteState('pagse', 'u1');
// @ts-expect-error a misspelt name
tester.readState({ stateVarName: 'pagse' });
// @ts-expect-error a misspelt name
expect(tester).toHaveState('pagse', 'u1');
// @ts-expect-error another type
expect(tester).not.toHaveState('clicks', 'u1', 'one');

const short = transformWithState({ processor: quietUsers, groupBy: 'user' });
// @ts-expect-error a misspelt name
new StreamTester(short).peekListState('pagse', 'u1');
checkJob(short, { invariant: ({ stream }) => (stream.peekValueState('clicks', 'a') ?? 0) >= 0 });

const users = readStream('user string, page string, ts timestamp').dropDuplicates().groupBy('user');
const query = users.transformWithState({ processor: quietUsers }).filter(({ clicks }) => clicks !== 0);
const stream = new StreamTester(query.groupBy('user').agg({ n: 'sum(clicks)' }));
const inQuery = stream.peekListState('pages', 'u1');
expectTypeOf(inQuery).toEqualTypeOf<string[]>();
stream.peekValueState('seen', []);
// @ts-expect-error a misspelt name
stream.peekListState('pagse', 'u1');
// @ts-expect-error the processor reads a column that is not there
readStream('user string').groupBy('user').transformWithState({ processor: quietUsers });

// Beside a class, any other name may be one of its variables.
const mixed = new StreamTester(
  query.groupBy('user').transformWithState({
    processor: () => ({ init() {}, handleInputRows() {} }),
    outputStructType: 'n int',
  }),
);
mixed.peekValueState('anything', 'u1');
// @ts-expect-error another kind
mixed.peekValueState('pages', 'u1');
export const declared: number | undefined = new TwsTester(new RunningCount()).peekValueState('anything', 'a');

const groups = new StreamTester(
  flatMapGroupsWithState({ groupBy: 'k', stateStructType: 'n long', func() {} }),
);
const ofGroup = groups.peekValueState('state', 'a');
expectTypeOf(ofGroup).toEqualTypeOf<{ n: number | null } | undefined>();
export const narrowed: { n: number } | undefined = groups.peekValueState('state', 'a');
// @ts-expect-error a group function has one variable
groups.peekValueState('n', 'a');
// @ts-expect-error another type
expect(groups).toHaveState('state', 'a', { n: 'one' });

// A nullable column can be the event time.
new TwsTester(quietUsers(), { timeMode: 'EventTime', eventTimeExtractor: ({ ts }) => ts });
