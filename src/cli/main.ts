#!/usr/bin/env node
import { runCli } from './run-cli.js';

const { stdout, stderr } = process;
const writeData = stdout.write.bind(stdout);
// Whatever a job prints, through console or not, stays out of the data.
stdout.write = stderr.write.bind(stderr);
// A failed write is reported to its callback. Without a listener it would also end the process.
for (const stream of [stdout, stderr]) stream.on('error', () => {});

const exitCode = await runCli(process.argv.slice(2), {
  get stdin() {
    return process.stdin;
  },
  stdout: { write: writeData, isTTY: stdout.isTTY, columns: stdout.columns },
  stderr,
});

// An open pipe, or a timer that the job's module left, must not keep the command alive.
writeData('', () => stderr.write('', () => process.exit(exitCode)));
