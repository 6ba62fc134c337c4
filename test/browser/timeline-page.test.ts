import axe from 'axe-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { drawPicture } from '../../src/inspect/picture/draw/draw.js';
import { PICTURE_CSS } from '../../src/inspect/picture/draw/style.js';
import { pictureAfter, SESSION_BATCHES, sessions } from '../unit/inspect/picture-support.js';
import { launchChromium } from './chromium.js';
import { sampleStream } from './sample-stream.js';

let browser;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(() => browser?.close());

async function open(stream, { width = 1440, ...options } = {}) {
  const page = await browser.newPage({ viewport: { width, height: 800 }, ...options });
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
  expect(await page.locator('svg:visible .row title').first().textContent()).toContain(`page: ${markup}`);
  expect(await page.locator('details').textContent()).toContain(`Key ${markup}:`);
  expect(await page.locator('td li.in').first().innerText()).toContain(`page: '${markup}'`);
  expect(problems).toEqual([]);
});

test.each([360, 700, 1440])(
  'at a width of %d, one picture shows whole, with its marks on the right sides of the lines',
  async (width) => {
    const { page } = await open(sampleStream(['u1', 'u2', 'u3']), { width });
    const picture = page.locator('figure svg:visible');
    expect(await picture.count()).toBe(1);
    const seen = await picture.evaluate((svg) => {
      const frame = svg.getBoundingClientRect();
      const isIn = (area, mark) => {
        const { x, y, width, height } = mark.getBBox();
        return svg.querySelector(area).isPointInFill({ x: x + width / 2, y: y + height / 2 });
      };
      const marks = (selector) => [...svg.querySelectorAll(selector)];
      const boxes = marks('text').map((text) => text.getBoundingClientRect());
      return {
        late: marks('.row .late').map((mark) => isIn('.late-area', mark)),
        onTime: marks('.row .dot').map((mark) => isIn('.late-area', mark)),
        fired: marks('.span .due').map((mark) => isIn('.watermark-area', mark)),
        pending: marks('.span .pending').map((mark) => isIn('.watermark-area', mark)),
        cutOff: boxes.filter(
          ({ left, right, bottom }) => left < frame.left || right > frame.right || bottom > frame.bottom,
        ).length,
        leastText: Math.min(...boxes.map(({ height }) => height)),
        pageWidth: svg.ownerDocument.documentElement.scrollWidth,
      };
    });
    expect(seen).toMatchObject({
      late: [true],
      onTime: Array(5).fill(false),
      fired: [true, true],
      pending: [false],
      cutOff: 0,
      pageWidth: width,
    });
    expect(seen.leastText).toBeGreaterThan(11);
  },
);

test.each(['light', 'dark'])('axe finds nothing serious in the %s', async (colorScheme) => {
  const { page } = await open(sampleStream([...'abcdefghijkl']), { colorScheme });
  await page.locator('summary').click();
  await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate('axe.run()');
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
  expect(passes.map(({ id }) => id)).toEqual(expect.arrayContaining(['svg-img-alt', 'color-contrast']));
});

test('rows that were followed take the focus in turn, and have names', async () => {
  const { svg } = drawPicture(pictureAfter(sessions, SESSION_BATCHES), { width: 700, step: 1 });
  const page = await browser.newPage();
  await page.setContent(`<style>${PICTURE_CSS}</style>${svg}`);
  for (let presses = 0; presses < 3; presses++) await page.keyboard.press('Tab');
  expect(await page.locator(':focus').getAttribute('aria-label')).toMatch(/^Batch 1, a: row at 10:00/);
  expect(await page.getByRole('button').count()).toBe(6);
  await page.evaluate(axe.source);
  expect((await page.evaluate("axe.run('svg')")).violations).toEqual([]);
});

test.runIf(process.env.PICTURE)('the picture of the manual', async () => {
  const { page, problems } = await open(sampleStream(['u1', 'u2', 'u3']), {
    width: 900,
    deviceScaleFactor: 1.5,
  });
  await page.locator('figure svg:visible').screenshot({ path: process.env.PICTURE });
  expect(problems).toEqual([]);
});
