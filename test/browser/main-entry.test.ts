// The built entry point, loaded as it is through an import map: no bundler, and nothing of Node.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium } from './chromium.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const PAGE = `
<meta charset="utf-8">
<script type="importmap">
  { "imports": { "tws-tester": "/dist/index.js", "luxon": "/node_modules/luxon/build/es6/luxon.mjs" } }
</script>
<script type="module">
  import { showString, StreamTester, transformWithState, TwsError } from 'tws-tester';

  const job = transformWithState({
    groupBy: 'user',
    timeMode: 'EventTime',
    watermark: { column: 'ts', delay: '1 second' },
    inputStructType: 'user string, ts timestamp',
    processor: () => ({
      init(handle) {
        this.handle = handle;
        this.last = handle.getValueState('last', 'timestamp');
      },
      handleInputRows(_user, rows) {
        for (const { ts } of rows) this.last.update(ts);
        this.handle.registerTimer(+this.last.get() + 5000);
      },
      *handleExpiredTimer(user) {
        yield { user, last: this.last.get() };
      },
    }),
  });
  const first = new StreamTester(job, { partitions: 3 });
  first.process([{ user: 'é', ts: '2026-03-02T09:00:00' }]);
  const second = new StreamTester(job, { checkpoint: JSON.stringify(first.checkpoint()) });
  window.table = showString(second.process([{ user: 'b', ts: '2026-03-02T09:00:06Z' }]));
  try {
    second.batch([{ user: 7 }]);
  } catch (error) {
    window.isTwsError = error instanceof TwsError;
  }
</script>`;

test('a job runs, restarts and fails in Chromium, in a zone far from UTC', async () => {
  execFileSync('npm', ['run', 'prepare'], { cwd: ROOT, stdio: 'pipe' });
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ timezoneId: 'Asia/Kathmandu', locale: 'ar-EG' });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => problems.push(message.text()));
  // Every request is answered here, so there is no server.
  await page.route('**', (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill(
      pathname === '/' ? { contentType: 'text/html', body: PAGE } : { path: join(ROOT, pathname) },
    );
  });
  await page.goto('http://localhost/');

  expect(problems).toEqual([]);
  expect(await page.evaluate('table')).toContain('|   é|2026-03-02 09:00:00|');
  expect(await page.evaluate('isTwsError')).toBe(true);
});
