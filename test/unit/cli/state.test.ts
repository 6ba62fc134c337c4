import { expect, test } from 'vitest';
import { flatMapGroupsWithState, StreamTester, transformWithState } from 'tws-tester';
import type { StatefulProcessorHandle } from 'tws-tester';
import { cli, expectFailure, file, lines } from './support.js';

const NOON = Date.UTC(2026, 0, 1, 12);

async function shown(stream: Pick<StreamTester, 'checkpoint'>, ...flags: string[]): Promise<string> {
  const { code, stdout, stderr } = await cli([
    'state',
    file('s.json', JSON.stringify(stream.checkpoint())),
    ...flags,
  ]);
  expect([code, stderr]).toEqual([0, '']);
  return stdout;
}

function streamOf<State>(
  declare: (handle: StatefulProcessorHandle) => State,
  write: (state: State) => void = () => {},
  options = {},
) {
  let state: State;
  const processor = () => ({
    init: (handle: StatefulProcessorHandle) => void (state = declare(handle)),
    handleInputRows: () => write(state),
  });
  const job = transformWithState({ processor, groupBy: 'user', timeMode: 'ProcessingTime' });
  const stream = new StreamTester(job, options);
  stream.batch([{ user: 'ada' }], { processingTime: NOON });
  return stream;
}

test('shows a value by its fields, a list by index, and a map by key with its expiry', async () => {
  const stream = streamOf(
    (handle) => ({
      last: handle.getValueState('last', 'page string, ms int'),
      recent: handle.getListState('recent', 'string'),
      seen: handle.getMapState('seen', 'string', 'int', { ttl: '1 hour' }),
    }),
    ({ last, recent, seen }) => {
      last.update({ page: '/', ms: null });
      recent.put(['x', 'y']);
      seen.updateValue('k', 2);
    },
  );
  const text = (await shown(stream)).replace(/^\+[-+]+\n/gm, '');
  expect(text).toContain(lines("ValueState 'last': 1 key", '|user|page|ms  |', '|ada |/   |NULL|'));
  expect(text).toContain(
    lines("ListState 'recent': 1 key", '|user|index|value|', '|ada |0    |x    |', '|ada |1    |y    |'),
  );
  expect(text).toContain("MapState 'seen', ttl 3600000 ms: 1 key");
  expect(text).toContain('|ada |k      |2    |2026-01-01T13:00:00Z|');
});

test('shows clocks and timers, soonest first, in --time-zone', async () => {
  const stream = streamOf(
    (handle) => handle,
    (handle) => [2000, 1000].forEach((delay) => handle.registerTimer(NOON + delay)),
  );
  const text = await shown(stream, '--time-zone', 'Europe/Berlin');
  expect(text).toContain('Processing time: 2026-01-01T13:00:00+01:00');
  expect(text).toContain('Timers: 2');
  expect(text).toContain(lines('|ada |2026-01-01T13:00:01+01:00|', '|ada |2026-01-01T13:00:02+01:00|'));
});

test('shows a value from an earlier schema as the job now reads it', async () => {
  const checkpoint = streamOf(
    (handle) => handle.getValueState('v', 'a int'),
    (state) => state.update({ a: 1 }),
    { stateEncoding: 'avro' },
  ).checkpoint();
  const stream = streamOf((handle) => handle.getValueState('v', 'b string, a double'), undefined, {
    checkpoint,
  });
  expect(await shown(stream)).toContain('|ada |NULL|1.0|');
});

test("shows a group function's state, and its deadline as a timer", async () => {
  const stream = new StreamTester(
    flatMapGroupsWithState({
      groupBy: ['user', 'site'],
      stateStructType: 'n long',
      outputMode: 'Update',
      timeoutConf: 'ProcessingTimeTimeout',
      func(_key, _rows, state) {
        state.update({ n: 7 });
        state.setTimeoutDuration(500);
      },
    }),
  );
  stream.batch([{ user: 'ada', site: 1 }]);
  const text = await shown(stream);
  expect(text).toContain('|user|site|n  |\n+----+----+---+\n|ada |1   |7  |');
  expect(text).toContain('|ada |1   |500   |');
});

test('a missing checkpoint exits with 3', async () => {
  expectFailure(await cli(['state', 'missing.json']), 3, 'missing.json', 'no such file');
});
