// How long after an edit does the playground show the new run? It needs Chromium, and fails above 200 ms.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launchChromium } from '../browser/chromium.js';
import { median, report, ROUNDS } from './measure.js';

const BUDGET_MS = 200;
const near = (path: string) => fileURLToPath(new URL(path, import.meta.url));

// From a key in the editor or the table to the frame after the one that has the new run.
const STOPWATCH = `addEventListener('keydown', ({ timeStamp }) => {
  const panel = document.querySelector('.stream');
  window.elapsed = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (panel.ariaBusy === 'true') return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
    });
    observer.observe(panel, { attributeFilter: ['aria-busy'] });
  });
}, true)`;

const folder = mkdtempSync(join(tmpdir(), 'tws-bench-'));
const file = join(folder, 'lessons.html');
execFileSync(process.execPath, [near('../../dist/cli.js'), 'play', '--out', file], { stdio: 'ignore' });
const browser = await launchChromium();

const system = await browser.newBrowserCDPSession();

/** Of all the browser's processes together. Unlike the wait, it hardly grows on a busy machine. */
async function cpuMs(): Promise<number> {
  const { processInfo } = await system.send('SystemInfo.getProcessInfo');
  return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime * 1000, 0);
}

async function timeEdits(page, selector: string, keys: string[]): Promise<number[]> {
  await page.locator(selector).first().press('ControlOrMeta+End');
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    await page.keyboard.press(keys[round % keys.length]);
    times.push(await page.evaluate('elapsed'));
  }
  if ((await page.locator('.problem, .is-outdated').count()) > 0)
    throw new Error('An edit broke the lesson.');
  return times;
}

try {
  for (const lesson of readdirSync(near('../../examples')).filter((name) => /^\d/.test(name))) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(`${pathToFileURL(file)}#${lesson}`);
    await page.locator('.stream[aria-busy=false]').waitFor();
    await page.evaluate(STOPWATCH);
    const cpuBefore = await cpuMs();
    const code = await timeEdits(page, '.cm-content', [';']);
    const rows = await timeEdits(page, '.rows td input:not(.clock)', ['1', 'Backspace']);
    const cpu = ((await cpuMs()) - cpuBefore) / (2 * ROUNDS);
    const slower = Math.max(median(code), median(rows));
    const detail = `median of ${ROUNDS} keys: code ${median(code).toFixed(0)} ms, a cell ${median(rows).toFixed(0)} ms; slowest ${Math.max(...code, ...rows).toFixed(0)} ms; CPU ${cpu.toFixed(0)} ms a key`;
    report(`From a key to the new picture ÷ ${BUDGET_MS} ms, ${lesson}`, slower / BUDGET_MS, detail);
    if (slower > BUDGET_MS) process.exitCode = 1;
    await page.close();
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
