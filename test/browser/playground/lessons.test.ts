import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { writeFilesOf } from '../../package/doc-pages.js';
import { ROOT, shell, write } from '../../package/project.js';
import { append, open, outputOf, press, PROJECT, seriousFindings, serve, settled, shows } from './support.js';

const LESSONS = readdirSync(join(ROOT, 'examples')).filter((name) => /^\d/.test(name));
const SESSIONS = ['u1 09:00 25 3', 'u2 09:45 5 2', 'u2 09:10 0 1'];
const RESCUED = 'u1 09:00 32 4';

let address: string;
beforeAll(async () => void ({ address } = await serve(PROJECT)));

const lesson = (number: number, options?) => open(`${address}#${LESSONS[number - 1]}`, options);
const markAt = (page, time: string) =>
  page.locator(`[data-index][data-time="${Date.parse(`2026-03-02T${time}Z`)}"]`).first();
const cell = (page, name: string) => page.getByLabel(name, { exact: true });

async function turnTo(page, number: number) {
  await cell(page, 'Lesson').selectOption(LESSONS[number - 1]);
  const [, title] = /^# (.*)/.exec(
    readFileSync(join(ROOT, 'examples', LESSONS[number - 1], 'README.md'), 'utf8'),
  );
  await expect.poll(() => page.title()).toContain(title);
  await settled(page);
}

test('every lesson has a picture, and a mistake that changes what it shows', async () => {
  const page = await lesson(1);
  for (const [at, name] of LESSONS.entries()) {
    await turnTo(page, at + 1);
    expect(await page.locator('.drawing [data-index]').count(), name).toBeGreaterThan(4);
    const shown = async () => (await page.locator('.batch, .problem').allInnerTexts()).join();
    const right = await shown();
    await page.getByRole('switch').check();
    await expect.poll(shown, { timeout: 20_000 }).not.toBe(right);
    await shows(page, '.cm-content', '// The mistake');
  }
  expect(page.requests).toEqual([address]);

  // Its mistake fails in the last batch.
  await turnTo(page, 11);
  await page.getByRole('switch').uncheck();
  await settled(page);
  await page.getByRole('switch').check();
  await shows(page, '.stream .banner', /failed in batch 6. This is the last run that worked/);
  await press(page, 'Show the failed one');
  await shows(page, '.batch header', 'Batch 4');
  await press(page, 'window #0');
  await expect.poll(() => page.locator('.drawing').textContent()).not.toContain('dropDuplicates');
});

test('stepping shows the output, the changes of state, the timers and the explanation of each batch', async () => {
  const page = await lesson(3);
  expect(await outputOf(page)).toEqual(SESSIONS);
  await press(page, 'First batch');
  expect(await outputOf(page)).toEqual([]);
  await press(page, 'Next batch');
  await press(page, 'Next batch');
  await shows(page, '.key.is-touched', /u1[^]*09:30 deleted\s+09:55 set/);
  await shows(page, '.key del', 'last: ms(09:00)');
  await shows(page, '.key ins', 'last: ms(09:25)');
  await shows(page, '.key:not(.is-touched)', /u2[^]*09:40 pending/);
  await shows(page, '.explanation', /a row at 09:50 or later/);
  await press(page, 'Previous batch');
  await shows(page, '.batch header', /Batch 1\s+no data/);

  const { x, y, width, height } = await page.locator('[data-band="6"]').boundingBox();
  await page.mouse.click(x + width - 4, y + height / 2);
  await shows(page, '.batch header', /Batch 6\s+2 rows in, 1 dropped as late/);
  await press(page, 'Play');
  await shows(page, '.batch header', 'Batch 7');
  await page.getByRole('button', { name: 'Play', exact: true }).waitFor();
});

describe('the late click of lesson 3 is rescued', () => {
  const centreOf = async (locator) => {
    const { x, y, width, height } = await locator.boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };
  async function drag(page, from, to) {
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(to.x, to.y, { steps: 3 });
    await page.mouse.up();
    await settled(page);
  }

  test('by dragging it to an earlier batch; dragging it across changes its time, and undo takes each back', async () => {
    const page = await lesson(3);
    await shows(page, '.rows .badge', /^late$/);
    const [late, other] = [await centreOf(markAt(page, '09:32')), await centreOf(markAt(page, '09:45'))];
    await drag(page, late, { x: late.x, y: other.y });
    expect(await outputOf(page)).toContain(RESCUED);
    await shows(page, '.verdict', 'Done');
    await shows(page, '.difference del', /^user:.u1, start:.09:00, minutes:.25, pages:.3$/);
    await shows(page, '.difference ins', /^user:.u1, start:.09:00, minutes:.32, pages:.4$/);

    await press(page, 'Undo the last change to the rows');
    expect(await outputOf(page)).toEqual(SESSIONS);
    await drag(page, late, { x: other.x, y: late.y });
    // A drop is rounded to a few pixels.
    const [, minutes] = /^2026-03-02T09:(4[4-6]):00Z$/.exec(await cell(page, 'time of row 7').inputValue());
    expect(await outputOf(page)).toContain(`u1 09:00 ${minutes} 4`);
  });

  test('by a finger, on a phone', async () => {
    const page = await lesson(3, { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
    await markAt(page, '09:32').scrollIntoViewIfNeeded();
    const [late, other] = [await centreOf(markAt(page, '09:32')), await centreOf(markAt(page, '09:45'))];
    const screen = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => screen.send('Input.dispatchTouchEvent', { type, touchPoints });
    await touch('touchStart', late);
    for (const y of [(late.y + other.y) / 2, other.y]) await touch('touchMove', { x: late.x, y });
    await touch('touchEnd');
    await shows(page, '.verdict', 'Done');
  });

  test('by the keyboard, which keeps its place from key to key', async () => {
    const page = await lesson(3);
    await markAt(page, '09:32').focus();
    await page.keyboard.press('ArrowUp');
    expect(await outputOf(page)).toContain(RESCUED);
    await page.keyboard.press('ArrowRight');
    await settled(page);
    const minutes = async () =>
      (Date.parse(await cell(page, 'time of row 7').inputValue()) - Date.parse('2026-03-02T09:32Z')) / 60_000;
    const step = await minutes();
    expect(step).toBeGreaterThan(0);
    // Faster than the runs.
    for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'ArrowDown']) await page.keyboard.press(key);
    await settled(page);
    await shows(page, '.rows .is-selected .badge', 'late');
    expect(await page.locator('.drawing :focus').getAttribute('data-time')).toBe(
      String(Date.parse('2026-03-02T09:32Z') - 2 * step * 60_000),
    );
  });

  test('by a longer delay, which is written into the code', async () => {
    const page = await lesson(3);
    await page.getByRole('slider', { name: 'Delay' }).press('ArrowRight');
    await shows(page, '.verdict', 'Not yet');
    await page.keyboard.press('ArrowRight');
    expect(await outputOf(page)).toContain(RESCUED);
    await shows(page, '.cm-content', "delay: '20 minutes'");
  });
});

test('an error points at its line, the last good picture stays, and an endless loop is stopped', async () => {
  const page = await lesson(1);
  const [picture, output] = [await page.locator('.drawing').innerHTML(), await outputOf(page)];
  const line = readFileSync(join(ROOT, 'examples', LESSONS[0], 'job.ts'), 'utf8').split('\n').length;
  await append(page, 'missing.call();');
  await shows(page, '.problem', new RegExp(`job.ts, line ${line}\\s+ReferenceError: missing is not defined`));
  await shows(page, '.bad-line', 'missing.call();');
  expect(await page.locator('.drawing').innerHTML()).toBe(picture);
  expect(await seriousFindings(page)).toEqual([]);

  await page.keyboard.press('Shift+Home');
  await page.keyboard.insertText('while (true);');
  await shows(page, '.problem', /stopped while job.ts was loading[^]*endless loop/);
  expect(await outputOf(page)).toEqual(output);

  await page.keyboard.press('Shift+Home');
  await page.keyboard.insertText('setTimeout(() => { while (true); });');
  await expect.poll(() => page.locator('.problem').count(), { timeout: 20_000 }).toBe(0);

  // That loop began after its run had ended.
  await page.keyboard.press('Shift+Home');
  await page.keyboard.insertText("console.log('alive');");
  await press(page, 'First batch');
  await shows(page, '.printed', 'alive');
  expect(await page.locator('.problem').count()).toBe(0);
});

test('edits to the code and the rows survive a reload and a visit to another lesson, until they are reset', async () => {
  const page = await lesson(1);
  const given = await outputOf(page);
  await append(page, '// my note');
  await cell(page, 'page of row 6').fill('/mine');
  await turnTo(page, 2);
  await turnTo(page, 1);
  await page.reload();
  expect(await outputOf(page)).toContain('/mine 1');
  await shows(page, '.difference', /page:.\/, views:.3\s+page:.\/mine, views:.1/);
  await append(page, '');
  await shows(page, '.cm-content', '// my note');

  await press(page, 'Reset');
  expect(await outputOf(page)).toEqual(given);
  await press(page, 'Undo');
  expect(await outputOf(page)).toContain('/mine 1');
});

test('the table takes pasted CSV and dropped JSON, and keeps its rows if they cannot be read', async () => {
  const page = await lesson(3, { permissions: ['clipboard-read', 'clipboard-write'] });
  const paste = async (text: string) => {
    await page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await cell(page, 'user of row 1').press('ControlOrMeta+V');
  };
  await paste('name,time\nada,1');
  await shows(page, 'dialog [role=alert]', "lacks 'user'");
  await page.keyboard.press('Escape');
  expect(await outputOf(page)).toEqual(SESSIONS);

  await paste('Time;User\n25.03.2026 09:00;ada\n25.03.2026 11:00;bob');
  await shows(page, '.toast', '2 rows');
  expect(await outputOf(page)).toEqual(['ada 09:00 0 0']);

  await cell(page, 'time of row 2').fill('soon');
  await shows(page, '.rows .problem', "The column 'time' is 'soon'");
  expect(await cell(page, 'time of row 2').getAttribute('aria-invalid')).toBe('true');

  await turnTo(page, 7);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(
      new File(['[{"user": "u3", "id": "new", "time": "2026-03-02T09:20Z"}]'], 'purchases.json'),
    );
    return transfer;
  });
  await page.locator('.panel.rows').dispatchEvent('drop', { dataTransfer });
  await shows(page, '.output', /u3\s+o3\s+new/);
  await shows(page, '.rows header', '5 rows');
});

test('rows are added, moved, removed and replaced with the buttons of the table', async () => {
  const page = await lesson(12);
  await press(page, 'Add a batch');
  await cell(page, 'Source of row 9').selectOption('shop');
  await cell(page, 'cents of row 9').fill('');
  await shows(page, '.verdict', 'Done');

  const tool = (name: string) => page.locator('.is-selected').getByRole('button', { name });
  await tool('Move to the batch before').press('Enter');
  await page.keyboard.press('Enter');
  expect(await cell(page, 'cents of row 8').inputValue()).toBe('');
  await tool('Remove').click();
  await shows(page, '.verdict', 'Not yet');

  await press(page, 'Paste or open…');
  await cell(page, 'CSV or JSON').fill('{"cents": 1, "time": "2026-03-02T09:00Z"}');
  await page.locator('dialog select').selectOption('shop');
  expect(await seriousFindings(page)).toEqual([]);
  await press(page, 'Replace the rows');
  await shows(page, '.rows header', '6 rows');
});

test('"Find a bug" loads the shrunk input of a mistake, and gives the rows back on request', async () => {
  const page = await lesson(4);
  await page.getByRole('switch').check();
  await press(page, 'Find a bug');
  await shows(page, 'dialog', /shrank its input to 2 rows[^]*depends on the order of rows/);
  await shows(page, '.rows header', '2 rows');
  expect(await seriousFindings(page)).toEqual([]);
  await press(page, 'Bring my rows back');
  await shows(page, '.rows header', '8 rows');

  await turnTo(page, 1);
  await press(page, 'Find a bug');
  await shows(page, 'dialog', 'No bug was found');
  await page.getByLabel('No state is left in the end').check();
  await shows(page, 'dialog', /shrank its input to 1 row\b[^]*'drains' failed/);
});

test('a copied test passes under Vitest and under Jest, and fails once the job differs', async () => {
  const page = await lesson(3, { permissions: ['clipboard-read', 'clipboard-write'] });
  await page.getByRole('slider', { name: 'Delay' }).press('End');
  await page.getByLabel('Drain at the end').check();
  // Event time with an edit, two sources, and a writer that is awaited on processing time.
  for (const number of [3, 7, 9]) {
    await turnTo(page, number);
    await press(page, 'Copy as a test');
    await shows(page, 'dialog', 'Check the expected rows');
    for (const runner of ['Vitest', 'Jest']) {
      await press(page, runner);
      for (const tab of await page.locator('dialog [aria-label=Files] button').all()) {
        await tab.click();
        await press(page, 'Copy');
        await shows(page, 'dialog [role=status]', 'Copied');
        write(
          PROJECT,
          `in${runner}/${number}/${await tab.innerText()}`,
          await page.evaluate(() => navigator.clipboard.readText()),
        );
      }
    }
    if (number === 3) expect(await seriousFindings(page)).toEqual([]);
    await page.keyboard.press('Escape');
  }
  for (const folder of ['inVitest', 'inJest']) {
    write(
      PROJECT,
      `${folder}/other/playground.test.ts`,
      readFileSync(join(PROJECT, folder, '3/playground.test.ts'), 'utf8'),
    );
    write(
      PROJECT,
      `${folder}/other/job.ts`,
      readFileSync(join(ROOT, 'examples', LESSONS[2], 'job.ts'), 'utf8'),
    );
  }
  writeFilesOf('docs/getting-started.md', PROJECT);

  const [vitest, jest] = await Promise.all(
    ['npx vitest run inVitest', 'npx jest --runInBand inJest'].map((command) =>
      shell(PROJECT, `${command} || true`),
    ),
  );
  for (const printed of [vitest, jest]) expect(printed).toMatch(/FAIL +in\w+\/other[^]*The rows differ/);
  expect(vitest).toMatch(/Tests +1 failed \| 3 passed/);
  expect(jest).toMatch(/Tests: +1 failed, 3 passed/);
}, 120_000);

test.each([
  ['light', 1440, 3],
  ['dark', 1440, 7],
  ['dark', 360, 11],
  ['light', 360, 2],
])(
  'in %s at %d pixels, lesson %d fits the width, and axe finds nothing serious',
  async (colorScheme, width, number) => {
    const page = await lesson(number, {
      colorScheme,
      viewport: { width, height: 900 },
      hasTouch: width < 500,
    });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    expect(await seriousFindings(page)).toEqual([]);
  },
);

test('npm run playground starts it in a clone', async () => {
  // In a group of its own, so that npm and the command end together.
  const child = spawn('npm', ['run', 'playground'], { cwd: ROOT, detached: true });
  onTestFinished(() => void process.kill(-child.pid));
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  await expect.poll(() => printed, { timeout: 50_000 }).toMatch(/^http:.*\n/m);
  await shows(await open(/^http:.*/m.exec(printed)[0]), '.lesson', 'Your task');
});

test('the page has the licence of each library in it', async () => {
  const page = await lesson(1);
  await press(page, 'Help and licences');
  const text = await page.locator('dialog pre').innerText();
  for (const name of ['@codemirror/view', 'preact', 'sucrase', 'luxon', 'fast-check', 'arquero'])
    expect(text).toMatch(new RegExp(`== .*${name}.* ==\\n\\n[^=]*Copyright`));
});

test.runIf(process.env.PLAYGROUND_PICTURE)('the picture of the manual', async () => {
  const page = await lesson(3, { viewport: { width: 1500, height: 900 } });
  await page
    .locator('.cm-line', { hasText: 'export const sessions' })
    .evaluate((line) => line.scrollIntoView());
  await page.screenshot({ path: process.env.PLAYGROUND_PICTURE });
  expect(await outputOf(page)).toEqual(SESSIONS);
});
