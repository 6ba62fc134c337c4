import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { DATE_ORDERS, DECIMAL_MARKS, MODES, TIME_UNITS } from '../ingest/options.js';
import { delimiter, escape, mode, timeUnit, wholeNumber } from './flag-values.js';
import type { Io } from './io.js';
import {
  FORMATS,
  USUAL_PORT,
  type BundleOptions,
  type PlayOptions,
  type RunOptions,
  type StateOptions,
} from './options.js';

const JOB = 'a TypeScript or JavaScript module whose default export is a job';
const MAX_PARTITIONS = 10_000;

const EXIT_CODES = `
Exit codes:
  0    success
  1    the job failed
  2    wrong usage
  3    the input or the checkpoint is bad, or a file could not be written
  4    Java, Python or DuckDB is missing
  130  interrupted`;

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}\n${EXIT_CODES}`;

const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);

/** Each command's code is loaded when it runs, so that --help is quick. */
export function createProgram(io: Io): Command {
  const { version } = createRequire(import.meta.url)('tws-tester/package.json') as { version: string };
  const program = new Command('tws-tester')
    .description('Replays a file through a stateful streaming job, in the tester or on Spark.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help for the options and examples.')
    .configureOutput({
      writeOut: (text) => io.stdout.write(text),
      writeErr: (text) => io.stderr.write(text),
    })
    .addHelpText(
      'after',
      examples(
        'tws-tester run job.ts events.csv',
        'tws-tester run job.ts events.csv --checkpoint state.json',
        'tws-tester state state.json',
        'tws-tester bundle job.ts',
        'tws-tester play',
      ),
    );
  addRun(program, io);
  addPlay(program, io);

  program
    .command('state')
    .description("show a checkpoint's clocks, variables and timers")
    .argument('<checkpoint>', 'a file from run --checkpoint, or the JSON of stream.checkpoint()')
    .option('--time-zone <zone>', 'the zone in which times are shown', 'UTC')
    .option('--sql <statement>', 'query the state with DuckDB; each variable is a view, and so is timers')
    .addOption(choice('--format <format>', 'how to print the rows of --sql; a table by default', FORMATS))
    .addHelpText(
      'after',
      examples(
        'tws-tester state state.json --time-zone Europe/Berlin',
        'tws-tester state state.json --sql "show tables"',
        'tws-tester state state.json --sql "select key.*, value.* from total" --format csv',
      ),
    )
    .action(async (path: string, options: StateOptions) => {
      const { showState } = await import('./commands/state.js');
      await showState(path, options, io);
    });

  program
    .command('bundle')
    .description('write a job and its Python module, to ship with spark-submit')
    .argument('<job>', JOB)
    .option('--out <folder>', 'where to write them', 'spark-bundle')
    .option('--name <module>', "the Python module's name (default: from the job's file name)")
    .addHelpText('after', examples('tws-tester bundle job.ts --out build --name sessions'))
    .action(async (job: string, options: BundleOptions) => {
      const { bundle } = await import('./commands/bundle.js');
      await bundle(job, options, io);
    });
  return program;
}

function addRun(program: Command, io: Io): void {
  const run = program
    .command('run')
    .description('replay CSV, JSON Lines or a JSON array through a job')
    .argument('<job>', JOB)
    .argument(
      '[input...]',
      'the files or folders to read; standard input if it is - or left out; source=path if the job has several sources',
    )
    .addOption(choice('--format <format>', 'how to print the output', FORMATS).default('table'))
    .option('--batch-size <rows>', 'the most rows in one batch', wholeNumber(Number.MAX_SAFE_INTEGER), 1000)
    .option('--time-zone <zone>', 'for times without an offset, and for tables and CSV output', 'UTC')
    .option('--processing-time-column <name>', 'replay each row at the time in this column')
    .option('--backlog', 'run batches back to back, as Spark does while input is waiting')
    .option('--drain', 'fire the timers and close the windows that are pending at the end of the input')
    .option('--checkpoint <file>', 'resume from this file if it exists, and save to it')
    .option('--timeline <file>', 'write an HTML page of what happened in the last batches')
    .option(
      '--partitions <count>',
      'how many partitions hold the keys (default: 1)',
      wholeNumber(MAX_PARTITIONS),
    )
    .addOption(choice('--state-encoding <name>', 'avro lets state schemas evolve', ['unsaferow', 'avro']))
    .addOption(choice('--engine <engine>', 'what runs the job', ['tester', 'spark']).default('tester'))
    .option('--python <path>', 'a Python that has PySpark, for --engine spark');
  withReadingOptions(run)
    .addHelpText(
      'after',
      examples(
        'tws-tester run job.ts events.csv --batch-size 100',
        'tws-tester run job.ts clicks=clicks.csv views=views/ --drain',
        'cat events.jsonl | tws-tester run job.ts --format jsonl > out.jsonl',
        'tws-tester run job.ts events.csv --checkpoint state.json --timeline page.html',
        'tws-tester run job.ts export.csv --date-order dmy --time-zone Europe/Berlin',
        "tws-tester run job.ts spark-output/ --no-header --escape '\\' --verbatim",
        'tws-tester run job.ts events.csv --engine spark',
      ),
    )
    .action(async (job: string, inputs: string[], options: RunOptions) => {
      const { run } = await import('./commands/run.js');
      await run(job, inputs, options, io);
    });
}

function addPlay(program: Command, io: Io): void {
  const play = program
    .command('play')
    .description('see a job run in a browser, step through it and change it; without a job, the lessons')
    .argument('[job]', JOB)
    .argument('[input...]', 'the files or folders to read; source=path if the job has several sources')
    .option('--out <file>', 'write one page that works offline, in place of serving')
    .option(
      '--port <number>',
      `the port on 127.0.0.1 (default: ${USUAL_PORT}, or the next that is free)`,
      wholeNumber(65_535),
    )
    .option(
      '--batch-size <rows>',
      'the most rows in one batch (default: a tenth of them)',
      wholeNumber(Number.MAX_SAFE_INTEGER),
    )
    .option('--time-zone <zone>', 'for times without an offset (default: UTC)')
    .option('--processing-time-column <name>', 'replay each row at the time in this column')
    .option('--backlog', 'run batches back to back, as Spark does while input is waiting')
    .option('--drain', 'fire the timers and close the windows that are pending at the end of the input');
  withReadingOptions(play)
    .addHelpText(
      'after',
      examples(
        'tws-tester play',
        'tws-tester play job.ts events.csv --batch-size 2',
        'tws-tester play job.ts events.csv --out page.html',
      ),
    )
    .action(async (job: string | undefined, inputs: string[], options: PlayOptions) => {
      const { play } = await import('./commands/play.js');
      await play(job, inputs, options, io);
    });
}

function withReadingOptions(command: Command): Command {
  return command
    .optionsGroup('For input that can be read in more than one way:')
    .addOption(
      choice('--mode <mode>', 'what to do with a bad row', MODES).argParser(mode).default('failfast'),
    )
    .option('--verbatim', 'keep spaces, accents, line breaks and words such as NA as they are')
    .option('--no-header', 'read CSV by position in the inputStructType')
    .option('--whole-lines', 'read each line as the value of a source of one string column')
    .option('--no-whole-lines', 'look for that column in the file, whatever its first line')
    .option('--escape <character>', 'what comes before a quote inside quotes; Spark writes \\', escape)
    .option('--encoding <name>', 'such as utf-8, windows-1250 or shift_jis')
    .option('--delimiter <character>', 'what separates the cells of CSV; "tab" for a tab', delimiter)
    .addOption(choice('--decimal-mark <mark>', 'settles 1,234 and 1.234', DECIMAL_MARKS))
    .addOption(choice('--date-order <order>', 'settles 03/04/2026', DATE_ORDERS))
    .option(
      '--time-unit <[column=]unit>',
      `what a number counts where a time is expected: ${TIME_UNITS.join(', ')}; repeatable`,
      timeUnit,
    );
}
