#!/usr/bin/env node
import { EXIT } from './command-error.js';
import { standardOutput } from './output/standard-output.js';
import { runCli } from './run-cli.js';

const { stdout, stderr } = process;
const data = standardOutput();
// Whatever a job prints, through console or not, stays out of the data.
stdout.write = stderr.write.bind(stderr);
// A failed write is reported to its callback. Without a listener it would also end the process.
for (const stream of [stdout, stderr]) stream.on('error', () => {});

const exitCode = await runCli(process.argv.slice(2), {
  get stdin() {
    return process.stdin;
  },
  stdout: data,
  stderr,
  onInterrupt(listener) {
    process.on('SIGINT', listener);
    return () => process.off('SIGINT', listener);
  },
});

// An open pipe, or a timer that the job's module left, must not keep the command alive.
const exit = (): unknown => stderr.write('', () => process.exit(exitCode));
// Nor must a reader that has stalled, after Ctrl-C.
if (exitCode === EXIT.interrupted) exit();
else data.write('', exit);
