import * as fc from 'fast-check';
import type { Place, Play } from './job.js';

const MINUTE = 60_000;
const at = (time: string) => new Date(`2026-03-02T${time}Z`);

/** The same question, asked of all rows at once: slow, but with no state, slices or timers to get wrong. */
function bruteForce(rows: Play[]): Place[] {
  const places: Place[] = [];
  for (let end = +at('09:00'); end <= +at('10:00'); end += 5 * MINUTE) {
    const inside = rows.filter(
      ({ listener, time }) => listener && +time! >= end - 15 * MINUTE && +time! < end,
    );
    const listenersOf = (track: string) =>
      new Set(inside.filter((row) => row.track === track).map((row) => row.listener)).size;
    const tracks = [...new Set(inside.map((row) => row.track))].sort();
    for (const [index, track] of tracks.sort((a, b) => listenersOf(b) - listenersOf(a)).entries()) {
      if (index < 3)
        places.push({
          region: 'north',
          end: new Date(end),
          rank: index + 1,
          track,
          listeners: listenersOf(track),
        });
    }
  }
  return places;
}

/** The options of `checkJob` for this lesson. */
export default {
  row: fc.record({
    region: fc.constant('north'),
    track: fc.constantFrom('a', 'b', 'c', 'd', 'e'),
    listener: fc.constantFrom('u1', 'u2', 'u3', null),
    time: fc.nat(20).map((minutes) => new Date(+at('09:00') + minutes * MINUTE)),
  }),
  reference: bruteForce,
  properties: ['order-invariant', 'drains'],
} as const;
