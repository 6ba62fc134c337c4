// The oracle's interpreters as a job for the bridge. oracle/bridged.py says which run to play.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { playGroup } from '../../conformance/group-interpreter.js';
import { Interpreter } from '../../conformance/interpreter.js';
import { jobOf } from '../../conformance/job-of.js';

const inMailbox = (file) => join(process.env.MAILBOX, file);
const run = JSON.parse(readFileSync(inMailbox('run.json'), 'utf8'));
const crashes = () => existsSync(inMailbox('crash'));
const calls = {
  push: (call) => appendFileSync(inMailbox(`calls.${process.pid}`), `${JSON.stringify(call)}\n`),
};

export default jobOf(
  run,
  () => new Interpreter(run, crashes(), calls),
  (...args) => playGroup(run, crashes(), calls, ...args),
);
