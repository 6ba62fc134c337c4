import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { run, write } from '../../package/project.js';
import {
  append,
  COMMAND,
  folderWith,
  open,
  outputOf,
  press,
  PROJECT,
  seriousFindings,
  serve,
  shows,
} from './support.js';

const JOB = `import { readStream } from 'tws-tester';
import { unit } from 'a-package';
import { scale } from '@lib/scale';

export default readStream('user string, amount int, ts timestamp')
  .withColumn('scaled', 'int', ({ amount }) => scale(amount!) * unit)
  .withWatermark('ts', '1 minute')
  .groupBy('user')
  .agg({ total: 'sum(scaled)' })
  .outputMode('Update');
`;
// A namespace, which only a real compiler takes.
const scaleBy = (factor: string) => `type Amount =
  number;
namespace Settings {
  export const factor = () => ${factor};
}
export const scale = (amount: Amount) => amount * Settings.factor();
`;
const FILES = {
  'job.ts': JOB,
  'lib/scale.ts': scaleBy('2'),
  'tsconfig.json': '{ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] } } }',
  'node_modules/a-package/index.js': 'exports.unit = 10;',
  'events.csv': 'user,amount,ts\nada,1,2026-03-02T09:00Z\n',
  'secret.txt': 'not for the page',
};

const play = (folder: string, ...args: string[]) =>
  spawnSync(COMMAND, ['play', ...args], { cwd: folder, encoding: 'utf8' });

test('a skipped row is the first of the notes', async () => {
  const events = 'user,amount,ts,a,b,c\nada,1,2026-03-02T09:00Z,,,\nbob,lots,2026-03-02T09:00Z,,,\n';
  const folder = folderWith('notes', { ...FILES, 'events.csv': events });
  const { address } = await serve(folder, 'job.ts', 'events.csv', '--mode', 'dropmalformed');
  const page = await open(address);
  const notes = await page.getByRole('list', { name: 'Notes' }).getByRole('listitem').allTextContents();
  expect(notes.length).toBeGreaterThan(1);
  expect(notes[0]).toMatch(/^Skipped a row.*lots/);
});

test('it runs again on each save of the job, an import or the input, and writes nothing', async () => {
  const folder = folderWith('saves', FILES);
  const { address, child } = await serve(folder, 'job.ts', 'events.csv');
  const page = await open(address);
  expect(await outputOf(page)).toEqual(['ada 20']);

  // As many editors save.
  write(folder, 'lib/scale.tmp', scaleBy('3'));
  renameSync(join(folder, 'lib/scale.tmp'), join(folder, 'lib/scale.ts'));
  await shows(page, '.output', /ada\s+30/);
  write(folder, 'events.csv', 'user,amount,ts\nbob,2,2026-03-02T09:00Z\n');
  await shows(page, '.output', /bob\s+60/);

  write(folder, 'lib/scale.ts', scaleBy('null.factor'));
  await shows(page, '.problem', /lib\/scale.ts, line 4\s+TypeError/);
  await shows(page, '.bad-line', 'null.factor');
  write(
    folder,
    'lib/scale.ts',
    `import { existsSync, readFileSync } from 'node:fs';\n${scaleBy("readFileSync('a').length")}`,
  );
  await shows(page, '.problem', /lib\/scale.ts, line 1\s+The import of 'node:fs' needs Node/);
  write(folder, 'lib/scale.ts', "export { scale } from './later.js';");
  await shows(page, '.problem', 'Could not resolve "./later.js"');
  expect(await outputOf(page)).toEqual(['bob 60']);
  write(folder, 'lib/later.ts', scaleBy('4'));
  await shows(page, '.output', /bob\s+80/);

  const stamps = () =>
    readdirSync(folder, { recursive: true }).map((file) => [file, statSync(join(folder, file)).mtimeMs]);
  const before = stamps();
  await press(page, 'job.ts');
  await append(page, 'typed');
  await page.getByRole('slider', { name: 'Delay' }).press('ArrowRight');
  await page.getByLabel('amount of row 1').fill('5');
  await page.reload();
  await shows(page, '.output', /bob\s+200/);
  await shows(page, '.code', /Changed on this page only[^]*'2 minutes'[^]*'Update'\);\s*$/);
  expect(stamps()).toEqual(before);

  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
  await shows(page, '.top-bar', 'The command has ended');
});

test('an input past the limit is cut with a note, and a thousand keys can be filtered', async () => {
  const rows = Array.from({ length: 30_000 }, (_, at) => `user-${at % 1000},1,2026-03-02T09:00Z\n`);
  const folder = folderWith('large', { ...FILES, 'events.csv': `user,amount,ts\n${rows.join('')}` });
  expect(run(folder, COMMAND, 'play', 'job.ts', 'events.csv', '--out', 'page.html')).toContain(
    'events.csv is cut',
  );
  expect(statSync(join(folder, 'page.html')).size).toBeLessThan(2_000_000);
  const page = await open(pathToFileURL(join(folder, 'page.html')).href);
  await shows(page, '.stream', 'The input is cut after 2000 rows');
  await shows(page, '.state', /1000 keys[^]*Left out: 970 keys/);
  await page.getByLabel('Show only these keys').fill('user-77');
  await expect.poll(() => page.locator('.key > strong').allInnerTexts()).toEqual(['user-77']);
  expect(await page.locator('.drawing [data-index]').count()).toBe(2);
});

describe('its server', () => {
  let address: URL;
  beforeAll(async () => {
    address = new URL((await serve(folderWith('guards', FILES), 'job.ts', 'events.csv')).address);
  });

  async function statusOf(path: string, options = {}): Promise<number> {
    const [response] = await once(
      request({ host: address.hostname, port: address.port, path, ...options }).end(),
      'response',
    );
    response.destroy();
    return response.statusCode;
  }

  test('serves the page and its data, under either name of loopback', async () => {
    expect([
      await statusOf('/'),
      await statusOf('/changes', { headers: { origin: address.origin } }),
    ]).toEqual([200, 200]);
    expect(await statusOf('/', { headers: { host: `localhost:${address.port}` } })).toBe(200);
  });

  test('serves nothing else, and takes nothing', async () => {
    for (const path of ['/job.ts', '/secret.txt', '/../guards/secret.txt', '/%2e%2e/package.json', '//'])
      expect(await statusOf(path), path).toBe(404);
    for (const method of ['POST', 'PUT', 'DELETE']) expect(await statusOf('/', { method })).toBe(405);
  });

  // Only the headers name another site. Each request goes to the server that this test started.
  test('refuses other hosts and origins', async () => {
    const foreign = [
      { host: `other.example:${address.port}` },
      { host: `localhost.other.example:${address.port}` },
      { origin: 'http://other.example' },
      { origin: 'http://127.0.0.1' },
      { origin: 'null' },
      { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'script' },
      { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'iframe' },
    ];
    for (const headers of foreign)
      for (const path of ['/', '/changes'])
        expect(await statusOf(path, { headers }), JSON.stringify(headers)).toBe(403);
  });

  test('says so if the port that was asked for is taken', () => {
    expect(play(PROJECT, '--port', address.port)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('in use'),
    });
  });
});

describe('--out', () => {
  test('writes nothing if the rows cannot be read', () => {
    const folder = folderWith('unreadable', { ...FILES, 'events.csv': 'user,amount,ts\na,1,yesterday\n' });
    const args = ['play', 'job.ts', 'events.csv', '--out', 'page.html'];
    expect(spawnSync(COMMAND, args, { cwd: folder, encoding: 'utf8' })).toMatchObject({
      status: 3,
      stderr: expect.stringContaining("'yesterday'"),
    });
    expect(existsSync(join(folder, 'page.html'))).toBe(false);
  });

  test('writes the lessons as one file under 2 MB, which works offline and keeps edits', async () => {
    run(PROJECT, COMMAND, 'play', '--out', 'lessons.html');
    expect(statSync(join(PROJECT, 'lessons.html')).size).toBeLessThan(2_000_000);
    const file = pathToFileURL(join(PROJECT, 'lessons.html')).href;
    // The lesson that needs a package.
    const page = await open(`${file}#10-group-function`, { offline: true });
    await page.getByLabel('celsius of row 2').fill('-5');
    await page.reload();
    expect(await outputOf(page)).toContain('cellar -5 -5 true');
    expect(new Set(page.requests)).toEqual(new Set([file]));
  });

  test('the code that it runs can make no request', async () => {
    const heard = [];
    const server = createServer((_, response) => response.end()).on('connection', (socket) =>
      heard.push(socket),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    const url = `http://127.0.0.1:${server.address().port}/`;

    const folder = folderWith('requests', FILES);
    run(folder, COMMAND, 'play', 'job.ts', 'events.csv', '--out', 'page.html');
    const page = await open(pathToFileURL(join(folder, 'page.html')).href);
    await append(
      page,
      `const url = '${url}';
      const failing = (source) => new Promise((resolve, reject) => Object.assign(source, { onerror: reject, onopen: resolve }));
      globalThis.attempts = Promise.allSettled([
        () => fetch(url, { mode: 'no-cors' }),
        () => { const request = new XMLHttpRequest(); request.open('GET', url, false); request.send(); },
        () => failing(new WebSocket(url.replace('http', 'ws'))),
        () => failing(new EventSource(url)),
        () => importScripts(url),
        () => (0, eval)('import("' + url + '")'),
        () => new FontFace('a', 'url(' + url + ')').load(),
      ].map(async (attempt) => attempt()));
      console.log('tried');`,
    );
    await press(page, 'First batch');
    await shows(page, '.printed', 'tried');
    const attempts = await page
      .workers()[0]
      .evaluate('attempts.then((all) => all.map(({ status }) => status))');
    expect(attempts).toEqual(Array(7).fill('rejected'));
    expect(heard).toEqual([]);

    // The same browser does reach that server from a page that may.
    await page.goto(url);
    expect(heard).not.toEqual([]);
  });

  test("users' text stays text, in rows, keys, code, errors and file names", async () => {
    const markup = '</script><!--<script><b id=x>&amp;';
    const folder = folderWith('text', {
      ...FILES,
      '<b id=x>.ts': `// ${markup}\n${JOB}`,
      'events.csv': `user,amount,ts,${markup}\n${markup},1,2026-03-02T09:00Z,\n`,
    });
    run(folder, COMMAND, 'play', '<b id=x>.ts', 'events.csv', '--out', 'page.html');
    const page = await open(pathToFileURL(join(folder, 'page.html')).href);
    expect(await outputOf(page)).toEqual([`${markup} 20`]);
    for (const part of ['.key', '.cm-content', '.stream .banner']) await shows(page, part, markup);
    expect(await page.locator('.drawing').textContent()).toContain(markup);
    await append(page, `throw new Error(${JSON.stringify(markup)});`);
    await shows(page, '.problem', markup);
    expect(await page.locator('#x').count()).toBe(0);
    expect(await seriousFindings(page)).toEqual([]);
    expect(readFileSync(join(folder, 'page.html'), 'utf8')).not.toContain(PROJECT);
  });

  test.each([
    [['node.ts', '--out', 'page.html'], 1, "node.ts:1: The import of 'os' needs Node"],
    [['job.ts', 'events.csv', '--out', 'events.csv'], 2, "one of the job's own files"],
    [['job.ts', '--out', 'lib/scale.ts'], 2, "one of the job's own files"],
    [['job.ts', 'missing.csv', '--out', 'page.html'], 3, 'Cannot read missing.csv'],
    [['events.csv', '--out', 'page.html'], 2, 'Name the job first'],
    [['--drain', '--out', 'page.html'], 2, 'The lessons bring their own rows'],
  ])('refuses %j, and writes nothing', (args, status, message) => {
    const folder = folderWith('refused', { ...FILES, 'node.ts': `import os from 'os';\nos.cpus();\n${JOB}` });
    expect(play(folder, ...args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect(readdirSync(folder)).not.toContain('page.html');
    for (const [file, text] of Object.entries(FILES))
      expect(readFileSync(join(folder, file), 'utf8')).toBe(text);
  });
});
