// How long does a new process take to its first result?
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { report, timeSteps } from './measure.js';

// Without the environment, whose certificates or options could make an empty process slow.
const starting = (file) => () =>
  execFileSync(process.execPath, [fileURLToPath(new URL(`startup/${file}`, import.meta.url))], { env: {} });

for (const ending of ['mjs', 'cjs']) {
  const [empty, ours] = timeSteps([starting(`empty.${ending}`), starting(`first-test.${ending}`)], 4);
  const detail = `${(ours / 1000).toFixed(0)} ms ÷ ${(empty / 1000).toFixed(0)} ms`;
  report(`Start, import and first test ÷ an empty process, as .${ending}`, ours / empty, detail);
}
