// How often is each bug found by a check of the default length, is any twin accused, and how long does a lesson take?
// npm run bench:bugs -- 20 tries 20 seeds.
import { readdirSync } from 'node:fs';
import { showString } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import { plantedBugs } from '../unit/properties/planted-bugs.js';
import { reportedBugs } from '../unit/properties/reported-bugs/index.js';

const LEAST_RATE = 0.9;
const seeds = Array.from({ length: Number(process.argv[2] ?? 5) }, (_, index) => index + 1);
const onWarning = () => {};

function failureOf(job, options) {
  try {
    checkJob(job, { ...options, onWarning });
    return [];
  } catch (error) {
    if (error.condition !== 'PROPERTY_FAILED') throw error;
    return [error];
  }
}

const rowCountOf = ({ batches }) => batches.flatMap(({ rows }) => Object.values(rows).flat()).length;

/** Whether the set is found at that rate, with no twin accused. */
function measure(title, bugs, leastRate) {
  const table = bugs.map(({ name, options, job }) => {
    // An input on which the twin fails too does not show the bug.
    const found = seeds
      .flatMap((seed) => failureOf(job(true), { ...options, seed }))
      .filter(({ batches }) => failureOf(job(false), { ...options, batches }).length === 0);
    return {
      bug: name,
      check: [...new Set(found.map(({ property }) => property))].join(', '),
      found: found.length,
      'latest run': Math.max(0, ...found.map(({ report }) => report.streams)),
      'most rows': Math.max(0, ...found.map(rowCountOf)),
      'twin accused': seeds.flatMap((seed) => failureOf(job(false), { ...options, seed })).length,
    };
  });
  const total = (column) => table.reduce((sum, row) => sum + row[column], 0);
  const tries = bugs.length * seeds.length;
  console.log(
    `${title}, under ${seeds.length} seeds:\n${showString(table, { numRows: 100, truncate: false })}`,
  );
  console.log(`Found in ${total('found')} of ${tries} checks. Twins accused in ${total('twin accused')}.\n`);
  return total('found') >= leastRate * tries && total('twin accused') === 0;
}

async function timeLessons() {
  const examples = new URL('../../examples/', import.meta.url);
  const table = [];
  for (const lesson of readdirSync(examples).filter((name) => /^\d/.test(name))) {
    const { default: job } = await import(new URL(`${lesson}/job.ts`, examples).href);
    const start = performance.now();
    const { streams, rows, warnings } = checkJob(job, { seed: 1, onWarning });
    table.push({
      lesson,
      ms: Math.round(performance.now() - start),
      streams,
      rows,
      warnings: warnings.length,
    });
  }
  console.log(`A default check of each lesson:\n${showString(table, { truncate: false })}`);
}

await timeLessons();
const passes = [measure('Planted bugs', plantedBugs, 1), measure('Reported bugs', reportedBugs, LEAST_RATE)];
process.exitCode = passes.every(Boolean) ? 0 : 1;
