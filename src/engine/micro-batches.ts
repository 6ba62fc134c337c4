import { nodesOf, sourcesOf, type Plan } from '../job/plan.js';
import type { QueryInfo } from '../job/processors/handle.js';
import type { QueryState } from '../state/query-state.js';
import { queryInfo } from './calls/call-context.js';
import { checkQuery } from './check-query.js';
import { countRows, rowsIn, type Flow } from './flow.js';
import type { Due, Operator } from './operators/operator.js';
import {
  StageBuilder,
  type BatchRows,
  type Feeder,
  type Probe,
  type RunningBatch,
  type Stage,
} from './stages.js';
import { Watermarks } from './watermarks.js';

/** Runs a query's batches, each from the sources to the sink. The caller supplies the transaction. */
export class MicroBatches {
  readonly info: QueryInfo;
  readonly watermarks: Watermarks;
  /** By Spark's id, so the one nearest the sink comes first. */
  readonly operators: readonly Operator[];
  readonly inRunningOrder: readonly Operator[];
  readonly sourceNames: readonly (string | undefined)[];
  probe: Probe | undefined;
  feeder: Feeder | undefined;
  private readonly sink: Stage;

  /** Refuses a query that Spark would not start. `origin` is the id of the checkpoint that the run starts from. */
  constructor(
    readonly plan: Plan,
    readonly state: QueryState,
    readonly partitions: number,
    origin: string | undefined,
  ) {
    this.info = queryInfo(state, origin);
    this.watermarks = new Watermarks(state);
    const setting = { state, info: this.info, partitions, outputMode: plan.outputMode };
    const builder = new StageBuilder(setting, this.watermarks);
    this.sink = builder.build(plan.root);
    this.operators = builder.operators;
    this.inRunningOrder = builder.inRunningOrder.map(({ operator }) => operator);
    this.sourceNames = sourcesOf(plan.root).map(({ name }) => name);
    checkQuery(plan.outputMode, builder.inRunningOrder);
  }

  /** As Spark counts them: a source that is read in two places counts twice. */
  get sourceCount(): number {
    return nodesOf(this.plan.root).filter(({ kind }) => kind === 'source').length;
  }

  /** Call it once the state holds what a checkpoint had. */
  start(): void {
    for (const operator of this.inRunningOrder) operator.start();
  }

  run(rows: BatchRows): Flow {
    const { state, watermarks } = this;
    const watermark = watermarks.current;
    const { lateWatermark } = state;
    const firstChange = state.log.length;
    const batch: RunningBatch = {
      rows,
      probe: this.probe,
      feeder: this.feeder,
      inputRowCount: 0,
      operators: [],
      emptiedStep: undefined,
    };
    watermarks.startBatch();
    const output = this.sink.pull(batch);
    this.probe?.onOutput(rowsIn(output.partitions), rowsIn(output.origins!));
    const eventTimes = watermarks.endBatch();
    state.endBatch(watermark, lateWatermark, watermarks.current, {
      firstChange,
      inputRowCount: batch.inputRowCount,
      outputRowCount: countRows(output.partitions),
      // Spark reports none for a batch that it runs by itself, even if a timer's rows have moved a watermark.
      eventTimes: rows.size > 0 ? eventTimes : undefined,
      ownWatermarks: state.ownWatermarks,
      operators: batch.operators,
      emptiedStep: batch.emptiedStep,
    });
    return output;
  }

  /** Whether Spark would follow the last batch with a no-data batch, because the watermark has moved. */
  get owesNoDataBatch(): boolean {
    return this.operators.some((each) => each.followsWatermark && each.watermark > each.lateWatermark);
  }

  /**
   * The next moment that has work without rows, on the clock of the first operator that has any. Moving a later
   * operator's clock first could make the rows late that an earlier one is yet to emit.
   */
  nextDue(): Due | undefined {
    const pending = this.inRunningOrder
      .flatMap((operator) => operator.nextDue() ?? [])
      .filter(({ time }) => Number.isSafeInteger(time));
    return pending.filter(({ clock }) => clock === pending[0]!.clock).sort((a, b) => a.time - b.time)[0];
  }
}
