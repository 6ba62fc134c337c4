import { StreamTester, transformWithState } from 'tws-tester';

const START = Date.parse('2026-03-02T09:00:00Z');

/** Sessions in event time over the given keys, with a late row and timers that are still pending. */
export function sampleStream(keys: unknown[], page = '/docs') {
  const processor = () => ({
    init(handle) {
      this.handle = handle;
      this.clicks = handle.getValueState('clicks', 'long');
    },
    handleInputRows(_user, given) {
      const rows = [...given];
      this.clicks.update((this.clicks.get() ?? 0) + rows.length);
      for (const timer of this.handle.listTimers()) this.handle.deleteTimer(timer);
      this.handle.registerTimer(Math.max(...rows.map(({ ts }) => +ts)) + 30_000);
    },
    *handleExpiredTimer(user) {
      yield { user, clicks: this.clicks.get() };
      this.clicks.clear();
    },
  });
  const stream = new StreamTester(
    transformWithState({
      processor,
      groupBy: 'user',
      timeMode: 'EventTime',
      watermark: { column: 'ts', delay: '10 seconds' },
    }),
  );
  const clicks = (isActive, seconds) =>
    keys
      .filter((_, index) => isActive(index % 3))
      .map((user, index) => ({ user, page, ts: new Date(START + (seconds + 4 * (index % 3)) * 1000) }));
  stream.batch(clicks(() => true, 0));
  stream.batch(clicks((third) => third === 0, 50));
  stream.batch([
    ...clicks((third) => third === 0, 70),
    { user: keys[1], page, ts: new Date(START - 20_000) },
  ]);
  return stream;
}
