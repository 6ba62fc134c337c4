// Large maps and sets of timers are kept sorted between walks. A plain sort is the reference.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { harness } from '../../support/harness.js';

const ascending = (items) => [...items].sort((a, b) => a - b);
const step = fc.record({
  set: fc.array(fc.nat(80), { maxLength: 30, size: 'max' }),
  remove: fc.array(fc.nat(80), { maxLength: 15, size: 'max' }),
  fails: fc.boolean(),
  wait: fc.nat(4),
});

test('walks are ascending snapshots, through changes, failed calls and expiry', () => {
  const property = fc.property(fc.array(step, { maxLength: 20, size: 'max' }), (steps) => {
    const declare = (handle) => handle.getMapState('map', 'int', 'int', { ttl: 10 });
    const { tester, run } = harness(declare, { timeMode: 'ProcessingTime' });
    let [expiries, timers] = [new Map(), new Set()];
    for (const { set, remove, fails, wait } of steps) {
      const now = tester.processingTime;
      const live = (map) => ascending([...map.keys()].filter((key) => map.get(key) > now));
      const [nextExpiries, nextTimers] = [new Map(expiries), new Set(timers)];
      const attempt = () =>
        run('a', (map, handle) => {
          const [keysBefore, timersBefore] = [map.keys(), handle.listTimers()];
          for (const key of set) {
            map.updateValue(key, 0);
            handle.registerTimer(1000 + key);
            nextExpiries.set(key, now + 10);
            nextTimers.add(1000 + key);
          }
          for (const key of remove) {
            map.removeKey(key);
            handle.deleteTimer(1000 + key);
            nextExpiries.delete(key);
            nextTimers.delete(1000 + key);
          }
          expect([...map.keys()]).toEqual(live(nextExpiries));
          expect([...handle.listTimers()]).toEqual(ascending(nextTimers));
          expect([[...keysBefore], [...timersBefore]]).toEqual([live(expiries), ascending(timers)]);
          if (fails) throw new RangeError('planted');
        });
      if (fails) expect(attempt).toThrow('planted');
      else [expiries, timers] = (attempt(), [nextExpiries, nextTimers]);
      tester.advanceProcessingTime(wait);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a walk that is left early goes on where it stopped', () => {
  const { run } = harness((handle) => handle.getMapState('map', 'int', 'int'));
  const rest = run('a', (map) => {
    for (const key of [3, 1, 2]) map.updateValue(key, 0);
    const keys = map.keys();
    for (const key of keys) if (key === 1) break;
    return [...keys];
  });
  expect(rest).toEqual([2, 3]);
});
