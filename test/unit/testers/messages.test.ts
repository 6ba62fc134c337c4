// An error has to say which call failed, on what, and what to do about it.
import { describe, expect, test } from 'vitest';
import { StreamTester, TwsTester, withBigInt } from 'tws-tester';
import { echo, errorOf, expectError, harness, jobOf } from '../../support/harness.js';

const WRONG_PHASE = 'STATEFUL_PROCESSOR_CANNOT_PERFORM_OPERATION_WITH_INVALID_HANDLE_STATE';
const withTimers = { timeMode: 'ProcessingTime' };
const declareAll = (handle, type = 'long') => ({
  value: handle.getValueState('value', type),
  list: handle.getListState('list', type),
  map: handle.getMapState('map', type, type),
});
const messageOf = (action) => errorOf(action).message;

const METHODS = {
  value: 'exists clear get update',
  list: 'get put appendValue appendList',
  map: 'getValue containsKey updateValue removeKey iterator keys values',
};

test.each(Object.entries(METHODS))(
  'outside a callback, each method of a %s is refused by name',
  (name, methods) => {
    const { state } = harness(declareAll);
    for (const method of methods.split(' ')) {
      const start = `${name}.${method}() cannot be called outside the processor's callbacks. There is no current key`;
      expectError(() => state[name][method](), WRONG_PHASE, start, 'peek and update');
    }
  },
);

test.each([
  ['value', 'update', ['x'], 'the value is'],
  ['list', 'put', [[1, 'x']], 'element 1 is'],
  ['list', 'put', [null], 'the list is null, which state cannot hold. Clear or skip it'],
  ['list', 'appendValue', ['x'], 'the value is'],
  ['list', 'appendList', [7], 'the list must be an array'],
  ['map', 'getValue', ['x'], 'the map key is'],
  ['map', 'containsKey', ['x'], 'the map key is'],
  ['map', 'updateValue', [1, 'x'], 'the value is'],
  ['map', 'removeKey', ['x'], 'the map key is'],
])('%s.%s with %j names the call, the key and the part', (name, method, args, part) => {
  const { run } = harness(declareAll);
  expect(messageOf(() => run('k', (state) => state[name][method](...args)))).toContain(
    `${method}() on state '${name}' for key 'k': ${part}`,
  );
});

test('a stored value that cannot be read names the call that read it', () => {
  const big = 2n ** 60n;
  const before = new StreamTester(jobOf((handle) => declareAll(handle, withBigInt('long'))));
  before.updateValueState('value', 'k', big);
  before.updateListState('list', 'k', [big]);
  before.updateMapState('map', 'k', [
    [1n, big],
    [big, 1n],
  ]);
  const after = new StreamTester(jobOf(declareAll), { checkpoint: before.checkpoint() });
  for (const call of ['value get', 'list get', 'map getValue', 'map iterator', 'map keys', 'map values']) {
    const [name, method] = call.split(' ');
    const act = (state) => [...state[name][method](...(method === 'getValue' ? [1] : []))];
    expect(messageOf(() => after.batch([{ k: 'k', act }]))).toContain(
      `${method}() on state '${name}' for key 'k': the stored value is`,
    );
  }
  expect(messageOf(() => after.peekMapState('map', 'k'))).toContain('peekMapState() on');
});

describe('phases', () => {
  const drive = (callbacks) => {
    const tester = new TwsTester(
      {
        init(handle) {
          this.handle = handle;
        },
        handleInputRows() {
          this.handle.registerTimer(1);
        },
        handleInitialState() {},
        ...callbacks,
      },
      { ...withTimers, initialState: [['k', 1]] },
    );
    tester.test('k', []);
    tester.setProcessingTime(1);
    tester.close();
  };

  test.each(['handleInitialState', 'handleInputRows', 'handleExpiredTimer', 'close'])(
    'a declaration in %s is sent to init',
    (callback) => {
      function declare() {
        this.handle.getValueState('late', 'int');
      }
      expectError(() => drive({ [callback]: declare }), WRONG_PHASE, `in ${callback}. Call it in init.`);
    },
  );

  test.each(['init', 'handleInitialState', 'close'])('%s as a generator is refused by name', (callback) => {
    expectError(() => drive({ *[callback]() {} }), 'UDF_RETURN_TYPE', `${callback} is a generator`);
  });

  test('a timer in init is not pointed to the peek methods', () => {
    expect(messageOf(() => drive({ init: (handle) => handle.listTimers() }))).toMatch(
      /\] listTimers\(\) cannot be called in init\..* or handleInitialState\.$/,
    );
  });

  test('after each kind of callback, a handle that was kept has no key', () => {
    let handle;
    const processor = {
      init: (given) => void (handle = given),
      handleInitialState: () => handle.registerTimer(1),
      handleInputRows() {},
    };
    const expectIdle = () => expectError(() => handle.listTimers(), WRONG_PHASE, 'outside the');
    new StreamTester(jobOf(processor.init, withTimers));
    expectIdle();
    const tester = new TwsTester(processor, { ...withTimers, initialState: [['k', 1]] });
    expectIdle();
    tester.setProcessingTime(1);
    expectIdle();
  });
});

test('deleting a variable in init leaves the others usable', () => {
  const { run } = harness((handle) => [declareAll(handle), handle.deleteIfExists('list')][0]);
  expect(run('k', ({ value }) => value.exists())).toBe(false);
  expectError(() => run('k', ({ list }) => list.get()), 'STATE_NOT_EXISTS', 'list.get()', 'init deleted');
});

test.each([
  [(handle) => handle.getValueState(7, 'int'), 'The name of a state variable must be a string'],
  [(handle) => handle.getValueState('default', 'int'), "cannot be called 'default'"],
  [(handle) => handle.getValueState('$v', 'int'), 'leading $'],
  [(handle) => handle.getMapState('m', 'char(1)', 'int'), "The key schema of state 'm'"],
  [
    (handle) => handle.getValueState('v', '`a b` int'),
    "[UNSUPPORTED_DATATYPE] The value schema of state 'v' has the field 'a b'",
  ],
  [(handle) => handle.getValueState('v', 'int', { tll: 1 }), "state 'v' has no option 'tll'"],
  [(handle) => handle.getValueState('v', 'int', { ttl: -1 }), "The ttl of state 'v' is -1"],
])('a bad declaration is explained: %#', (declare, words) => {
  expect(messageOf(() => harness(declare, withTimers))).toContain(words);
});

test.each(['registerTimer', 'deleteTimer'])('%s names itself for a bad time', (method) => {
  const { run } = harness(undefined, withTimers);
  expect(messageOf(() => run('k', (_, handle) => handle[method]('soon')))).toContain(`${method}() is 'soon'`);
});

test('initial state that holds itself is named', () => {
  const state = [];
  state.push(state);
  const options = { initialState: [['k', state]] };
  expect(messageOf(() => new TwsTester({ ...echo, handleInitialState() {} }, options))).toContain(
    'The initial state',
  );
});
