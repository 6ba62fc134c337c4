import type * as fc from 'fast-check';
import type { CheckJobOptions } from '../check-options.js';
import type { Found, Judge } from '../checks/judge.js';
import { Run } from '../checks/run.js';
import { Dice } from '../dice.js';
import { dictionaryOf } from '../dictionary/job-dictionary.js';
import type { Tally } from '../report.js';
import type { StreamPlan } from '../streams/plan.js';
import { rowCountOf, workOf, type PlannedBatch, type PlannedStream } from '../streams/planned-row.js';
import { randomPlans } from '../streams/random-plans.js';
import { contextOf, rowSourcesOf } from '../streams/row-sources.js';
import { limitsOf, type Limits } from '../streams/stream-options.js';
import { StreamPlanner } from '../streams/stream-planner.js';
import { Corpus } from './corpus.js';
import { Drafter, type Workshop } from './drafter.js';
import { firstLook } from './first-look.js';
import { followersOf } from './followers.js';
import { isWithin, within } from './limits.js';
import { longRun } from './long-runs.js';
import { mutated } from './mutations.js';
import { Novelty, type Feat } from './novelty.js';
import { isDue, triesRestarts } from './sampling.js';
import { Study } from './study.js';

/** The work that each kind of guided stream gets for each random one. */
const SHARES = { draft: 17, mutation: 18, follower: 15, longRun: 40, study: 25 };
type Strand = keyof typeof SHARES;

/**
 * Looks for a stream on which a check fails. Random streams take turns with guided ones, which draw on the job's
 * dictionary and on the streams that have reached something new. fast-check's own runner is of no use here: it knows
 * no guidance, and from version 5 it is asynchronous.
 */
export class Search {
  private readonly limits: Limits;
  private readonly random: fc.Arbitrary<StreamPlan>;
  private readonly workshop: Workshop;
  private readonly novelty: Novelty;
  private readonly corpus: Corpus;
  private readonly followers: StreamPlan[] = [];
  private readonly spent: Record<Strand, number> = {
    draft: 0,
    mutation: 0,
    follower: 0,
    longRun: 0,
    study: 0,
  };
  /** Properties that the user has named are tried on every stream. */
  private readonly samples: boolean;
  private found: Found<PlannedBatch> | undefined;

  constructor(
    private readonly judge: Judge,
    private readonly tally: Tally,
    options: CheckJobOptions,
    private readonly seed: number,
  ) {
    const { job, invariant, reference } = judge.settings;
    const dictionary = dictionaryOf(job, [invariant, reference]);
    const context = contextOf(dictionary, options);
    const sources = rowSourcesOf(job, options, context);
    this.samples = options.properties === undefined;
    this.limits = limitsOf(options);
    this.random = randomPlans(sources, this.limits, context);
    const tools = { dice: Dice.of(~seed), dictionary, maxKeys: this.limits.maxKeys };
    this.workshop = { ...tools, sources: sources.map((source) => firstLook(job, tools, source, context)) };
    this.novelty = new Novelty(dictionary);
    this.corpus = new Corpus(tools.dice);
  }

  run(numRuns: number): Found<PlannedBatch> | undefined {
    const nextDice = Dice.forEachRun(this.seed);
    for (let run = 1; run <= numRuns && !this.found; run++) {
      // One choice in this many leans to small and extreme values, so early runs lean most.
      const bias = 2 + Math.floor(Math.log(run) * Math.LOG10E);
      this.tryPlan(nextDice().draw(this.random, bias).value);
      for (const strand of Object.keys(SHARES) as Strand[])
        while (!this.found && this.spent[strand] < run * SHARES[strand]) this.spent[strand] += this[strand]();
    }
    return this.found;
  }

  private draft(): number {
    return this.tryGuided(new Drafter(this.workshop).stream());
  }

  private mutation(): number {
    const base = this.corpus.pick();
    return base ? this.tryGuided(mutated(this.workshop, base.plan)) : this.draft();
  }

  /** The latest first, since those are the deepest. */
  private follower(): number {
    const plan = this.followers.pop();
    return plan ? this.tryGuided(plan) : this.mutation();
  }

  private longRun(): number {
    const base = this.workshop.dice.chance(0.3) ? this.corpus.pick() : undefined;
    return this.tryGuided(longRun(this.workshop, base?.plan));
  }

  private study(): number {
    const stream = this.corpus.pickToStudy();
    if (!stream) return SHARES.study;
    const study = new Study(this.judge.settings.job, this.workshop, stream);
    study.anything();
    for (const find of study.finds) if (isWithin(this.limits, find)) this.tryStream(find);
    return study.work + study.finds.length * workOf(stream) + 10;
  }

  private tryGuided(unbounded: StreamPlan): number {
    const plan = within(this.limits, unbounded);
    const { stream, run, feats } = this.tryPlan(plan, this.novelty.watcher());
    const end = (feats.at(-1)?.firstBatch ?? -1) + 1;
    if (end > 0)
      this.corpus.add({ ...plan, batches: plan.batches.slice(0, end) }, stream.slice(0, end), feats);
    this.followers.push(...followersOf(this.workshop, plan, stream, feats));
    return workOf(stream) + run.trace.emitted.length / 2;
  }

  /** `watch` gives the new things that a batch did. */
  private tryPlan(
    plan: StreamPlan,
    watch?: (run: Run) => readonly Feat[],
  ): { stream: PlannedStream; run: Run; feats: Feat[] } {
    const feats: Feat[] = [];
    const run = new Run(this.judge.settings.job, (each) => {
      this.tally.countBatch(each);
      feats.push(...(watch?.(each) ?? []));
    });
    const { stream, hasThrown } = new StreamPlanner(run, plan, this.limits.maxKeys);
    this.tryStream(stream, hasThrown ? undefined : run, () => feats.length > 0);
    return { stream, run, feats };
  }

  private tryStream(stream: PlannedStream, fed?: Run, isNew = (): boolean => false): void {
    if (this.found) return;
    const number = this.tally.countStream(rowCountOf(stream));
    const trial = this.judge.trialOf(stream, fed);
    trial.triesRestarts = triesRestarts(number, stream);
    trial.sharesReplay = this.samples;
    this.found = this.judge.firstFailure(
      stream,
      trial,
      (check) => !this.samples || isDue(check, number, isNew()),
    );
  }
}
