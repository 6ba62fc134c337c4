import * as fc from 'fast-check';

type Click = { user: string; page: string; time: Date };

const MINUTE = 60_000;
const START = Date.parse('2026-03-02T09:00Z');

/** The sessions of a finished log, in which each user's clicks can simply be sorted. */
function bruteForce(clicks: Click[]) {
  const sessions: Click[][] = [];
  for (const click of clicks.toSorted((a, b) => +a.time - +b.time)) {
    const latest = sessions.findLast(([first]) => first!.user === click.user);
    if (latest && +click.time - +latest.at(-1)!.time < 30 * MINUTE) latest.push(click);
    else sessions.push([click]);
  }
  return sessions.map((session) => ({
    user: session[0]!.user,
    start: session[0]!.time,
    minutes: (+session.at(-1)!.time - +session[0]!.time) / MINUTE,
    pages: new Set(session.map(({ page }) => page)).size,
  }));
}

/** The options of `checkJob` for this lesson. */
export default {
  row: fc.record({
    user: fc.constantFrom('u1', 'u2'),
    page: fc.constantFrom('/', '/docs'),
    time: fc.nat(18).map((steps) => new Date(START + steps * 5 * MINUTE)),
  }),
  reference: bruteForce,
};
