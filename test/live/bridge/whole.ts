// Plays generated whole queries on Spark as a bundle, and holds all that can be observed against the tester.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeBundle } from '../../../src/bridge/bundle.js';
import { checkPlan } from '../../../src/bridge/check-plan.js';
import { whyItNeedsJvm } from '../../../src/bridge/needs-jvm.js';
import { planOf } from '../../../src/job/job.js';
import { nodesOf } from '../../../src/job/plan.js';
import { WholeComparison } from '../../conformance/whole/compare.js';
import { likelyDeparture } from '../../conformance/whole/departures.js';
import { generateWholeQueries } from '../../conformance/whole/generate.js';
import { jobOf } from '../../conformance/whole/job-of.js';
import { playWholeQuery } from '../../conformance/whole/play.js';
import { askSpark, SPARK_DIR } from '../python.js';
import { withPythonNames } from './hosts.js';

/** Whether all agree. Of the first `count` queries of the seed, it plays those whose name matches `only`. */
export async function compareWholeQueries(
  seed: number,
  count: number,
  only: string,
  host: string,
): Promise<boolean> {
  const chosen = generateWholeQueries(seed, count).filter(({ name }) => name.match(only));
  const queries = chosen.filter(({ sources, runs }) => runs.every((run) => canRun(sources, run, host)));
  console.log(
    `The ${host} host refuses ${chosen.length - queries.length} of ${chosen.length} queries (seed ${seed}).`,
  );
  if (queries.length === 0) return false;
  console.log(`Putting ${queries.length} to Spark...`);
  const answers = withPythonNames(await ask(queries.map((query) => ({ ...query, host }))));

  const total = { agreeing: 0, differing: 0, batches: 0, stateReads: 0, refusals: 0 };
  queries.forEach((query, index) => {
    const [spark, ours] = [answers[index], playWholeQuery(query)];
    const comparison = new WholeComparison().add(query, spark, ours);
    const [first] = comparison.differences;
    if (!first) {
      total.agreeing++;
      for (const name of ['batches', 'stateReads', 'refusals']) total[name] += comparison[name];
      return;
    }
    const reason = likelyDeparture(query, spark, ours);
    // The bridge has to keep clear of Spark's crashes.
    if (reason && !reason.includes('crashes'))
      return console.log(`${query.name} differs on purpose: ${reason}.`);
    total.differing++;
    console.log(
      `${first.where}\n  Spark: ${first.spark.slice(0, 600)}\n  ours:  ${first.ours.slice(0, 600)}`,
    );
  });
  const { agreeing, differing, batches, stateReads, refusals } = total;
  console.log(
    `${agreeing} agree, in ${batches} batches, ${stateReads} reads of state and ${refusals} refusals.`,
  );
  console.log(`${differing} differ without a known reason.`);
  return differing === 0;
}

function canRun(sources, run, host): boolean {
  try {
    const plan = planOf(jobOf(sources, run));
    checkPlan(plan);
    return host === 'jvm' || !whyItNeedsJvm(nodesOf(plan.root));
  } catch (error) {
    if (error.condition === undefined) throw error;
    return false;
  }
}

async function ask(queries) {
  const outDir = mkdtempSync(join(tmpdir(), 'tws-whole-'));
  try {
    // The job is loaded once as it is bundled, and needs a query even then.
    const [sources, run] = [queries[0].sources, queries[0].runs[0]];
    process.env.WHOLE_QUERY = join(outDir, 'query.json');
    writeFileSync(process.env.WHOLE_QUERY, JSON.stringify({ sources, run }));
    const jobPath = join(SPARK_DIR, 'bridge/whole-job.ts');
    const { zip } = await writeBundle({ jobPath, job: jobOf(sources, run), outDir });
    return (await askSpark('bridged_whole', queries, [zip])).answers;
  } finally {
    rmSync(outDir, { recursive: true });
  }
}
