import { idleTimes } from '../../engine/idle-times.js';
import { labelOf, type InspectedQuery } from '../../inspect/inspected.js';
import { followRows } from '../../inspect/picture/follow-rows.js';
import { pictureOf } from '../../inspect/picture/picture.js';
import { planOf, type Job } from '../../job/job.js';
import { nodesOf } from '../../job/plan.js';
import { toGivenRows, type SourcedBatch, type SourcedRow } from '../../properties/sourced-rows.js';
import { internalsOf } from '../../testers/internals.js';
import { StreamTester } from '../../testers/stream-tester.js';
import { LIMITS } from '../project.js';
import type { BatchView, InputView, KeyState, Run } from '../protocol.js';
import { allKeys, latestBatchView } from './batch-view.js';
import type { Session, StartTester } from './session.js';
import { testStatement, type TesterCall } from './test-statement.js';
import { ValueText } from './value-text.js';

class TooManyBatches extends Error {}

/** Feeds batches to a tester as the command would, and notes what each did. */
export class Player {
  readonly stream: StreamTester;
  private readonly query: InspectedQuery;
  private readonly followed: ReturnType<typeof followRows>;
  private readonly text = new ValueText();
  private readonly views: BatchView[] = [];
  private readonly statements: string[] = [];
  private keysAtStart: KeyState[] = [];
  /** What the next batch will be. */
  private next: Pick<BatchView, 'tableBatch' | 'cause'> = { tableBatch: 0, cause: 'table' };

  constructor(
    private readonly session: Session,
    private readonly job: Job,
    private readonly startTester: StartTester | undefined,
  ) {
    session.enter('as it started');
    const options = { history: Infinity };
    this.stream = startTester ? startTester(job, options) : new StreamTester(job, options);
    this.query = internalsOf(this.stream)!;
    this.followed = followRows(this.query);
    this.stream.foreachBatch((output) => this.note(output));
  }

  async play(input: readonly SourcedBatch[]): Promise<void> {
    const { stream, session } = this;
    const { pace, drain } = session.scene;
    const batches = this.query.batches!;
    const method = pace === 'spark' ? 'process' : 'batch';
    this.keysAtStart = allKeys(this.query, this.text);
    try {
      for (const [at, { rows, processingTime }] of input.entries()) {
        for (const time of pace === 'exact' ? [] : idleTimes(batches, processingTime))
          await this.call('process', at, 'timer', [], time);
        await this.call(method, at, 'table', rows, processingTime);
      }
      if (pace === 'backlog' && batches.owesNoDataBatch)
        await this.call('process', input.length, 'watermark');
      if (drain) await this.call('drain', input.length, 'drain');
    } catch (error) {
      if (!(error instanceof TooManyBatches)) throw error;
      session.notes.push(
        `The run stops before batch ${stream.lastProgress ? stream.lastProgress.batchId + 1 : 0}, since the playground shows at most ${LIMITS.batches} batches.`,
      );
    }
  }

  /** As far as it has come. */
  result(input: InputView): Run {
    const { query, views, statements } = this;
    const watermarks = new Set(nodesOf(planOf(this.job).root).filter((node) => node.kind === 'watermark'));
    const operators: string[] = [];
    for (const holder of query.holders) operators[holder.store.operatorId] = labelOf(holder) ?? '';
    return {
      ...input,
      picture: pictureOf(query, this.followed),
      batches: views,
      keysAtStart: this.keysAtStart,
      operators,
      delays: Array.from(watermarks, ({ delayMs }) => delayMs),
      test: { statements, hasOwnTester: this.startTester !== undefined },
    };
  }

  private async call(
    method: TesterCall['method'],
    tableBatch: number,
    cause: BatchView['cause'],
    sourced: readonly SourcedRow[] = [],
    time = 0,
  ): Promise<void> {
    const { stream, views } = this;
    const viewCount = views.length;
    const rows = sourced.length > 0 ? toGivenRows(this.job, sourced) : [];
    // Processing time never goes back.
    const options = time > stream.processingTime ? { processingTime: time } : undefined;
    this.next = { tableBatch, cause };
    this.session.enter(`in batch ${this.query.state.nextBatchId}`);
    try {
      const output = await (method === 'drain'
        ? stream.drainAsync()
        : stream[`${method}Async`](rows as unknown[], options));
      this.statements.push(testStatement({ method, rows, options, output }, this.startTester !== undefined));
    } catch (error) {
      // The tester has taken back the whole call.
      views.length = viewCount;
      throw error;
    }
  }

  private note(output: readonly unknown[]): void {
    const { views, next, session } = this;
    if (views.length === LIMITS.batches) throw new TooManyBatches();
    const view = latestBatchView(this.query, output, this.text);
    views.push({
      ...view,
      ...next,
      explanation: this.text.sentence(this.stream.explain()).split('\n'),
      printed: session.printed.take(),
    });
    if (next.cause !== 'drain')
      this.next = { tableBatch: next.tableBatch + Number(next.cause === 'table'), cause: 'watermark' };
    session.enter(`in batch ${view.id + 1}`);
  }
}
