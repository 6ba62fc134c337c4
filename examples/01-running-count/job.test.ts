import { expect, test, vi } from 'vitest';
import { StreamTester, TwsTester } from 'tws-tester';
import 'tws-tester/vitest';
import job, { runningCount } from './job.js';

const home = { page: '/' };
const docs = { page: '/docs' };

test('TwsTester hands a processor the rows of one key, and state carries over from call to call', () => {
  const tester = new TwsTester(runningCount());

  expect(tester.test('/', [home, home])).toEqual([{ page: '/', views: 2 }]);
  expect(tester.test('/', [home])).toEqual([{ page: '/', views: 3 }]);
});

test('a test can set state and look at it, and each key has its own', () => {
  const tester = new TwsTester(runningCount());
  tester.updateValueState('views', '/', 999);
  tester.test('/', [home]);
  tester.test('/docs', [docs]);

  expect(tester).toHaveState('views', '/', 1000);
  expect(tester).toHaveState('views', '/docs', 1);
});

test('StreamTester runs the whole job: it groups each batch, and calls only the keys that have rows', () => {
  const stream = new StreamTester(job);

  // Spark promises no order of output, so toEqualRows asks for none.
  expect(stream.batch([docs, home, docs])).toEqualRows([
    { page: '/docs', views: 2 },
    { page: '/', views: 1 },
  ]);
  expect(stream.batch([docs])).toEqualRows([{ page: '/docs', views: 3 }]);
});

test('the usual mistake: a count in a variable is shared between keys, and lost in a restart', async () => {
  /** The job, as a new process would load it. */
  async function load() {
    vi.resetModules();
    return (await import('./mistake.js')).default;
  }
  const stream = new StreamTester(await load());

  // One view of /docs, which inherits the two of the home page.
  expect(stream.batch([home, home, docs])).toContainEqual({ page: '/docs', views: 3 });
  // The third view of the home page, which a new process takes for the first.
  const restarted = new StreamTester(await load(), { checkpoint: stream.checkpoint() });
  expect(restarted.batch([home])).toEqual([{ page: '/', views: 1 }]);
});
