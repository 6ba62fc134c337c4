// The job behind the sample checkpoints. It touches every part of the format.
import { transformWithState, withBigInt } from 'tws-tester';

const EVERY_TYPE = `flag boolean, small int, big long, single float, real double, price decimal(38,2), text string,
  bytes binary, day date, at timestamp, wall timestamp_ntz, list array<double>, map map<string, struct<x: int>>`;

export const everyValue = {
  flag: true,
  small: -7,
  big: -(2n ** 63n),
  single: 0.5,
  real: -0,
  price: '123456789012345678901234567890.10',
  text: 'é\0😀',
  bytes: Uint8Array.of(0, 255),
  day: '2026-02-28',
  at: new Date('2026-03-02T09:00:00.123Z'),
  wall: '2026-03-29T02:30:00.000001',
  list: [NaN, Infinity, 5e-324],
  map: new Map([['__proto__', { x: null }]]),
};

export function sampleJob(profileSchema: string, drops: string[] = []) {
  return transformWithState({
    groupBy: ['user', 'day'],
    inputStructType: 'user string, day timestamp, ts timestamp',
    timeMode: 'ProcessingTime',
    outputMode: 'Update',
    watermark: { column: 'ts', delay: 10 },
    processor() {
      let handle, every, recent, scores, profile;
      return {
        init(given) {
          handle = given;
          every = handle.getValueState('every', withBigInt(EVERY_TYPE));
          recent = handle.getListState('recent', 'long', { ttl: 100 });
          scores = handle.getMapState('scores', 'a int, b string', 'double', { ttl: 100 });
          profile = handle.getValueState('profile', profileSchema);
          if (drops.length === 0) handle.getValueState('old', 'int');
          for (const name of drops) handle.deleteIfExists(name);
        },
        handleInputRows(_key, _rows, timerValues) {
          const now = timerValues.getCurrentProcessingTimeInMs();
          every.update(everyValue);
          recent.appendValue(now);
          scores.updateValue({ a: now, b: null }, 1.5);
          if (!profile.exists()) profile.update({ visits: 1, name: 'Ada' });
          handle.registerTimer(now + 100);
        },
        handleExpiredTimer: (key, _, info) => [{ key, expiry: info.getExpiryTimeInMs() }],
      };
    },
  });
}
