// How often is each planted bug found with the default number of runs, and is any twin accused?
import { showString } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import { plantedBugs } from '../unit/properties/planted-bugs.js';

const seeds = Array.from({ length: 20 }, (_, index) => index + 1);

function failureOf(job, options, seed) {
  try {
    checkJob(job, { ...options, seed });
    return [];
  } catch (error) {
    const [, check, run, rows] = /'([\w-]+)' failed on run (\d+)[^]*?Input, (\d+) row/.exec(error.message);
    return [{ check, run: Number(run), rows: Number(rows) }];
  }
}

const report = plantedBugs.map(({ name, check, options, job }) => {
  const found = seeds.flatMap((seed) => failureOf(job(true), options, seed));
  return {
    bug: name,
    check: [...new Set(found.map((each) => each.check))].join(', ') || check,
    found: found.length,
    'latest run': Math.max(0, ...found.map(({ run }) => run)),
    'most rows': Math.max(0, ...found.map(({ rows }) => rows)),
    'twin accused': seeds.flatMap((seed) => failureOf(job(false), options, seed)).length,
  };
});
console.log(`Over ${seeds.length} seeds:\n${showString(report, { truncate: false })}`);
process.exitCode = report.some(
  (row) => row.found < seeds.length || row['most rows'] > 5 || row['twin accused'] > 0,
)
  ? 1
  : 0;
