import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from './chromium.js';
import { sampleStream } from './sample-stream.js';

let browser;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(() => browser?.close());

async function open(stream) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 800 } });
  const problems = [];
  page.on('request', (request) => problems.push(request.url()));
  page.on('console', (message) => problems.push(message.text()));
  await page.setContent(stream.timeline().toHTML());
  return { page, problems };
}

test.each([3, 300])(
  'with %d keys, each has a lane, and the watermark rises and stays in view',
  async (count) => {
    const { page, problems } = await open(
      sampleStream(Array.from({ length: count }, (_, index) => `user-${String(index).padStart(3, '0')}`)),
    );
    expect(await page.locator('tr.lane').count()).toBe(count);
    expect(await page.locator('tr.lane').nth(1).innerText()).toMatch(/user-001[^]*dropped as late[^]*fired/);

    await page.locator('tr.lane').last().scrollIntoViewIfNeeded();
    const tops = await page
      .locator('path.watermark')
      .evaluateAll((paths) => paths.map((path) => path.getBoundingClientRect().top));
    expect(tops).toHaveLength(4);
    expect(tops).toEqual([...new Set(tops)].sort((a, b) => b - a));
    expect(tops.at(-1)).toBeGreaterThan(0);
    expect(problems).toEqual([]);
  },
);

test("users' text stays text", async () => {
  const markup = '</td><b id="x">&amp;<!--';
  const { page, problems } = await open(sampleStream([markup, 'b', 'c'], markup));
  expect(await page.locator('#x').count()).toBe(0);
  expect(await page.locator('tr.lane th').first().innerText()).toBe(`'${markup}'`);
  expect(await page.locator('td li.in').first().innerText()).toContain(`page: '${markup}'`);
  expect(problems).toEqual([]);
});

test.runIf(process.env.PICTURE)('the picture of the manual', async () => {
  const { page, problems } = await open(sampleStream(['u1', 'u2', 'u3']));
  const { y, height } = await page.locator('table').boundingBox();
  await page.screenshot({ path: process.env.PICTURE, clip: { x: 0, y: 0, width: 1440, height: y + height } });
  expect(problems).toEqual([]);
});
