import { expect } from 'vitest';
import { transformWithState, TwsError, TwsTester } from 'tws-tester';

/** The TwsError that `action` throws. */
export function errorOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(TwsError);
    return error;
  }
  throw new Error('Expected a TwsError, but nothing was thrown.');
}

export function expectError(action, condition, ...phrases) {
  const error = errorOf(action);
  expect(error.condition).toBe(condition);
  for (const phrase of phrases) expect(error.message).toContain(phrase);
}

/** A tester whose `run(key, step)` calls `step(state, handle, timerValues)` inside handleInputRows. */
export function harness(declare = () => {}, { onTimer, ...options } = {}) {
  let handle, state, pending;
  const tester = new TwsTester(
    {
      init(given) {
        handle = given;
        state = declare(given);
      },
      handleInputRows: (_key, _rows, timerValues) => [pending(state, handle, timerValues)],
      handleExpiredTimer(key, timerValues, info) {
        const expiry = info.getExpiryTimeInMs();
        return onTimer ? onTimer({ key, expiry, state, handle, timerValues }) : [[key, expiry]];
      },
    },
    { eventTimeExtractor: (row) => row.ts, ...options },
  );
  const run = (key, step) => {
    pending = step;
    return tester.test(key, [])[0];
  };
  return { tester, run, state, handle };
}

/** Passes rows through, so that a schema option's work can be seen. */
export const echo = { init() {}, handleInputRows: (_key, rows) => rows };

export function throughSchema(inputStructType, row) {
  return new TwsTester(echo, { inputStructType }).test('k', [row])[0];
}

export function nested(depth, wrap, innermost) {
  let value = innermost;
  for (let level = 0; level < depth; level++) value = wrap(value);
  return value;
}

/** A job grouped by `k`. A row's `act(state, handle, timerValues)` may return a row to emit. */
export function jobOf(declare = () => {}, { onTimer, ...options } = {}) {
  const processor = () => {
    let handle, state;
    return {
      init(given) {
        handle = given;
        state = declare(given);
      },
      *handleInputRows(_key, rows, timerValues) {
        for (const row of rows) {
          const result = row.act ? row.act(state, handle, timerValues) : row;
          if (result !== undefined) yield result;
        }
      },
      handleExpiredTimer: (key, _, info) =>
        onTimer ? onTimer(key, state) : [[key, info.getExpiryTimeInMs()]],
    };
  };
  return transformWithState({ processor, groupBy: 'k', ...options });
}
