import { parse } from 'node:path';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';

// Python's keywords, and the packages that a bundle would hide from PySpark or be hidden by.
const TAKEN = new Set(
  (
    'and as assert async await break class continue def del elif else except False finally for from global if ' +
    'import in is lambda None nonlocal not or pass raise return True try while with yield ' +
    'google main numpy pandas py4j pyarrow pyspark'
  ).split(' '),
);

/** `fraud-rule.ts` gives `fraud_rule_job`. The ending keeps a `queue.ts` from hiding Python's own queue. */
export function moduleNameOf(jobPath: string): string {
  const words: string[] =
    parse(jobPath)
      .name.toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  if (words.at(-1) !== 'job') words.push('job');
  return words.join('_').replace(/^\d/, '_$&');
}

export function checkModuleName(name: string): void {
  if (/^[A-Za-z_]\w*$/.test(name) && !TAKEN.has(name)) return;
  throw new TwsError(
    'CANNOT_BUNDLE',
    `Python cannot import a bundle as ${showValue(name)}. Choose a name of letters, digits and _ that is neither a keyword nor another package's.`,
  );
}
