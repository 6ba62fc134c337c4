import { toSource } from '../schema/show/to-source.js';
import type { Run } from './protocol.js';

export const RUNNERS = ['Vitest', 'Jest'] as const;

export type TestRunner = (typeof RUNNERS)[number];

/** A test that makes the calls of a run, to be saved beside `entry`. */
export function testFile(
  { statements, hasOwnTester }: Run['test'],
  entry: string,
  runner: TestRunner,
): string {
  const body = statements.join('\n\n');
  const fromLuxon = ['DateTime', 'Duration'].filter((name) => body.includes(`${name}.fromISO(`));
  const path = `./${entry.replace(/\.([cm]?)ts$/, '.$1js').replace(/\.tsx$/, '.js')}`;
  const imports = [
    `import { expect, test } from '${runner === 'Jest' ? '@jest/globals' : 'vitest'}';`,
    ...(fromLuxon.length > 0 ? [`import { ${fromLuxon.join(', ')} } from 'luxon';`] : []),
    ...(hasOwnTester ? [] : ["import { StreamTester } from 'tws-tester';"]),
    `import 'tws-tester/${runner.toLowerCase()}';`,
    `import job${hasOwnTester ? ', { startTester }' : ''} from ${toSource(path)};`,
  ];
  const start = `const stream = ${hasOwnTester ? 'startTester(job, {})' : 'new StreamTester(job)'};\nlet output;`;
  return `${importsFor(runner, imports.join('\n'))}

// The expected rows are what the job gave in the playground. Check that they are what it should give.
test('gives the expected rows, batch by batch', ${hasOwnTester ? 'async ' : ''}() => {
${`${start}\n\n${body}`.replace(/^(?=.)/gm, '  ')}
});
`;
}

/** Jest does not look for job.ts under the name job.js. */
export const importsFor = (runner: TestRunner, code: string): string =>
  runner === 'Jest' ? code.replace(/(from ['"]\.[^'"]*)\.js(?=['"])/g, '$1') : code;
