// The playground as a user has it: installed from the tarball, and started by its command.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';
import { run, write } from '../../package/project.js';
import { newProject, tarball } from '../../package/shared.js';
import { launchChromium } from '../chromium.js';

export const PROJECT = join(inject('scratch'), 'playground');
export const COMMAND = join(PROJECT, 'node_modules/.bin/tws-tester');

let browser;
const children = [];

beforeAll(async () => {
  if (!existsSync(COMMAND)) {
    newProject('playground');
    run(PROJECT, 'npm', 'install', '--save-dev', tarball(), 'vitest', 'jest', '@swc/core', '@swc/jest');
  }
  browser = await launchChromium();
});

afterAll(async () => {
  for (const child of children) child.kill();
  await browser?.close();
});

/** A folder of the project with these files. */
export function folderWith(name: string, files: Record<string, string>): string {
  for (const [file, text] of Object.entries(files)) write(join(PROJECT, name), file, text);
  return join(PROJECT, name);
}

/** Starts `tws-tester play`, and gives the address that it prints. */
export async function serve(folder: string, ...args: string[]) {
  const child = spawn(COMMAND, ['play', ...args], { cwd: folder });
  children.push(child);
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  const [printed] = await Promise.race([once(child.stdout, 'data'), once(child, 'close')]);
  expect(String(printed), said).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  return { address: String(printed).trim(), child };
}

/** A page of its own, whose test fails on any error that the page does not handle. */
export async function open(address: string, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  const page = await context.newPage();
  const [errors, requests] = [[], []];
  page.on('pageerror', (error) => errors.push(error.message));
  context.on('request', (request) => request.url().startsWith('blob:') || requests.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  await page.goto(address);
  await settled(page);
  return Object.assign(page, { requests });
}

export const settled = (page) => page.locator('.stream[aria-busy=false]').waitFor();

export const press = (page, name: string) => page.getByRole('button', { name, exact: true }).first().click();

/** Waits for a part of the page to have this text. */
export const shows = (page, selector: string, text: string | RegExp) =>
  expect
    .poll(async () => (await page.locator(selector).allInnerTexts()).join('\n'), { timeout: 20_000 })
    .toMatch(text);

/** The output so far, the newest batch first, each row without its batch. */
export async function outputOf(page): Promise<string[]> {
  await settled(page);
  return (await page.locator('.output tbody tr').allInnerTexts()).map((row) =>
    row.split('\t').slice(1).join(' '),
  );
}

/** Types at the end of the code. */
export async function append(page, code: string) {
  await page.locator('.code .cm-content').focus();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.insertText(code);
}

export async function seriousFindings(page): Promise<string[]> {
  const { source } = createRequire(import.meta.url)('axe-core');
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(source);
  const { violations, passes } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  expect(passes.length).toBeGreaterThan(10);
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}
