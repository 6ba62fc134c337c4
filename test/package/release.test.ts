// The two promises: a program written against the release keeps working, and what the release saved opens whole.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { codeOf, writeFilesOf } from './doc-pages.js';
import { shell, write } from './project.js';
import { current, released, setUpProjects, source } from './release.js';

const textOf = (...path) => readFileSync(join(...path), 'utf8');

/** Only the rows: the notes on standard error may be reworded. */
const rowsOf = (project, script) =>
  shell(
    project,
    `PATH="$PWD/node_modules/.bin:$PATH"; { ${script}\n} 2>"notes-$$" || { cat "notes-$$"; exit 1; }`,
  );

const inBoth = (action) => Promise.all([released, current].map(action));

beforeAll(setUpProjects);

describe.concurrent('programs written against the release', () => {
  beforeAll(() => {
    const pages = ['README.md', ...readdirSync(join(source, 'docs')).map((name) => `docs/${name}`)];
    for (const page of pages.filter((name) => name.endsWith('.md'))) {
      const [path, folder] = [join(source, page), join(current, 'manual', page.replace(/\W/g, '-'))];
      writeFilesOf(path, folder);
      const code = codeOf(path, 'ts').join('');
      if (code)
        write(
          folder,
          'page.test.ts',
          `${code}(await import('vitest')).test('it ran', () => {});\nexport {};`,
        );
    }
    cpSync(join(source, 'test/package/user-project'), join(current, 'user'), { recursive: true });
  });

  test('its examples and its manual compile', async () => {
    const flags = '--noEmit --strict --skipLibCheck --module preserve --target es2023 --types node';
    expect(await shell(current, `npx tsc ${flags} examples/*.ts examples/*/*.ts manual/*/*.ts`)).toBe('');
  });

  test('its examples and its manual pass under Vitest', async () => {
    const output = await shell(current, "npx vitest run examples manual --exclude '**/jest/**' --no-isolate");
    expect(output).toMatch(/Test Files +(\d\d) passed \(\1\)/);
  });

  test("its user's project compiles and passes under Jest, and with both builds at once", async () => {
    const tsconfig = { strict: true, target: 'es2022', module: 'commonjs' };
    write(current, 'user/jest.json', JSON.stringify({ transform: { '\\.ts$': ['ts-jest', { tsconfig }] } }));
    const output = await shell(current, 'npx jest -c user/jest.json && node user/both-copies.mjs');
    expect(output).toMatch(/Tests: +(\d+) passed, \1 total/);
  });

  test('the command lines of its manual print the same rows', async () => {
    const page = join(source, 'docs/command.md');
    const lines = codeOf(page, 'console')
      .join('')
      .match(/(?<=^\$ ).*/gm);
    const [before, now] = await inBoth((project) => {
      writeFilesOf(page, join(project, 'command'));
      return rowsOf(project, ['cd command', ...lines].join(' && '));
    });
    expect(before).toContain('{"user":"u1","total":15}');
    expect(now).toBe(before);
  });

  test('its flags for reading and writing mean the same', async () => {
    const reading =
      '--delimiter : --encoding latin1 --date-order mdy --decimal-mark comma --time-zone Asia/Tokyo';
    const [before, now] = await inBoth((project) => {
      write(project, 'flags.csv', Buffer.from('k:day:price\né:03/04/2026:1,234\n', 'latin1'));
      write(project, 'seconds.csv', 'user,page,time\nu1,/,1000\nu1,/,9000\n');
      return rowsOf(
        project,
        `tws-tester run saved/history.mjs flags.csv ${reading} --format csv --engine tester --timeline t.html &&
        tws-tester run examples/03-sessions/job.ts - --time-unit s --batch-size 1 < seconds.csv &&
        tws-tester bundle examples/03-sessions/job.ts --out bundled --name sessions >&2 && test -s t.html`,
      );
    });
    expect(before).toMatch(/2026-03-04[^]*é[^]*1\.234[^]*1970-01-01 00:16:40/);
    expect(now).toBe(before);
  });
});

describe.concurrent('what the release saved', () => {
  test("its testers' checkpoints open whole, and go on to the same results", async () => {
    await shell(join(released, 'saved'), `node play.mjs save && cp *.json '${current}/saved'`);
    const [before, now] = await inBoth(async (project) =>
      JSON.parse(await shell(join(project, 'saved'), 'node play.mjs resume')),
    );
    expect(before).not.toEqual([]);
    for (const [index, { name, opened, batches }] of before.entries()) {
      expect(opened, name).not.toContainEqual([]);
      expect(
        batches.flatMap(({ output }) => output),
        name,
      ).not.toEqual([]);
      expect.soft(now[index], name).toEqual(before[index]);
    }
  });

  const example = (name, flags, firstJob = 'job.ts') => ({
    name,
    flags,
    jobs: [firstJob, 'job.ts'].map((job) => `examples/${name}/${job}`),
    inputs() {
      const lines = textOf(source, 'examples', name, 'events.csv').split(/(?<=\n)/);
      return [lines.slice(0, 4).join(''), lines.join('')];
    },
  });
  const inferred = (name, first, more, { end = '', isPipe = false } = {}) => ({
    name,
    isPipe,
    flags: '',
    jobs: ['saved/history.mjs', 'saved/history.mjs'],
    inputs: () => [first + end, first + more + end],
  });

  test.each([
    example('02-cache-with-ttl', '--processing-time-column time'),
    example('03-sessions', '--batch-size 1 --partitions 3'),
    example('04-fraud-rule', '--batch-size 2'),
    example('08-schema-upgrade', '--state-encoding avro', 'job-v1.ts'),
    example('10-group-function', '--processing-time-column time'),
    // The file holds a digest of the rows as they were read, so the reading of each oddity is part of the format.
    inferred(
      'untidy CSV',
      '\ufeffk;n;note\r\n a ;1,5;"two\r\nlines"\r\n\r\ncafe\u0301;NA;"say ""hi"" C:\\tmp"\r\nk;n;note\r\na;2;""\r\n',
      'a;3;x\r\ncaf\u00e9;4;y\r\n',
    ),
    inferred(
      'JSON Lines',
      '{"k":"a","id":9007199254740993,"x":1.50,"at":"2026-01-01T00:00:00Z","in":{"tags":["e\u0301"]}}\n',
      '{"k":"a","id":1,"x":2,"at":"2026-01-02T00:00:00Z","in":{"tags":[]}}\n',
    ),
    inferred(
      'a JSON array',
      '[\n  { "k": 1, "n": 1e3 },\n  { "k": 2, "n": null }',
      ',\n  { "k": 1, "n": 2 }',
      { end: '\n]' },
    ),
    inferred('a pipe', 'k,n\na,1\nb,2\n', 'a,3\n', { isPipe: true }),
  ])('its run file for $name goes on to the same rows', async ({ name, flags, jobs, inputs, isPipe }) => {
    const folder = `runs/${name.replaceAll(' ', '-')}`;
    const runOn = (project, step) => {
      write(project, `${folder}/input`, inputs()[step]);
      const start = isPipe
        ? `cat ${folder}/input | tws-tester run ${jobs[step]}`
        : `tws-tester run ${jobs[step]} ${folder}/input`;
      return rowsOf(project, `${start} ${flags} --format jsonl --checkpoint ${folder}/run.json`);
    };
    await runOn(released, 0);
    cpSync(join(released, folder), join(current, folder), { recursive: true });
    const [before, now] = await inBoth((project) => runOn(project, 1));
    expect(before).not.toBe('');
    expect(now).toBe(before);
    // What this build then saved still knows every row.
    expect(await runOn(current, 1)).toBe('');
  });

  test('the command shows its sample checkpoint and its sample run file', async () => {
    for (const sample of ['checkpoints/version-1.json', 'cli/samples/version-1.json']) {
      const saved = JSON.parse(textOf(source, 'test', sample));
      const shown = await rowsOf(current, `tws-tester state '${join(source, 'test', sample)}'`);
      const variables = (saved.checkpoint ?? saved).variables.filter(({ isDropped }) => !isDropped);
      for (const { name } of variables) expect(shown).toContain(name);
    }
  });
});
