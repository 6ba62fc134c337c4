import type { InitialPair } from '../../job/initial-state.js';
import type { TimeMode } from '../../job/modes.js';
import type { CallingNodeOf } from '../../job/plan.js';
import { toKeyId } from '../../schema/keys/keys.js';
import { fromPortable, toPortable } from '../../schema/keys/portable.js';
import { RowChecker } from '../../schema/rows/row-checker.js';
import type { Timer } from '../../state/storage/timers.js';
import { appended, NONE } from '../../support/appended.js';
import type { CallContext } from '../calls/call-context.js';
import type { Runner } from '../calls/runner.js';
import { Framing } from '../io/framing.js';
import { OutputReader } from '../io/output-reader.js';
import { groupRows, type Group } from './group-rows.js';
import { Operator, type Due, type OperatorOutput, type PartitionPhase, type Setting } from './operator.js';

/** Runs the user's code in Spark's phases: initial state, then rows, then timers, in each partition. */
export abstract class CallingOperator<Node extends CallingNodeOf<string>> extends Operator<Node> {
  readonly timeMode: TimeMode = this.node.timeMode;
  readonly dropsLateRows: boolean = this.timeMode === 'EventTime';
  override readonly hasInitialState: boolean = this.node.initialState.length > 0;
  protected readonly context: CallContext;
  private readonly initialState: readonly InitialPair[];
  /** Undefined until the first batch: on the driver, deleteIfExists drops nothing. */
  private droppedInBatch: string[] | undefined;

  constructor(node: Node, setting: Setting) {
    super(node, setting);
    this.context = {
      store: this.store,
      timeMode: node.timeMode,
      info: setting.info,
      framing: new Framing(this.store, node.maxRecordsPerBatch),
      outputReader: new OutputReader(RowChecker.optional('outputStructType', node.shape.type)),
      watermark: () => this.watermark,
      drop: (name) => this.drop(name),
    };
    this.initialState = node.initialState.map((pair) => {
      const key = this.grouping.normalize(fromPortable(pair.key));
      return { id: toKeyId(key), key: toPortable(key), state: pair.state };
    });
  }

  /** What Spark's driver does once a run: init and close, to learn the variables and check them. */
  start(driver = this.newRunner()): void {
    if (this.input.type) this.store.inputColumns = this.input.type.fieldNames();
    this.declared = driver.init();
    driver.checkInitialState(this.initialState);
    driver.close();
  }

  run(given: readonly unknown[], earliest: number): OperatorOutput {
    const { state, store, grouping } = this;
    const rows = this.withoutLateRows(given, earliest);
    const timerClock =
      (this.timeMode === 'EventTime' ? this.watermark : state.processingTime) - this.timerLag;
    const pairs = state.nextBatchId === 0 ? grouping.sort(this.initialState, ({ id }) => id) : NONE;
    const toCall = grouping.sort(this.groupsToCall(groupRows(rows, grouping), pairs), ({ id }) => id);
    const initial = grouping.byPartition(pairs, ({ id }) => id);
    const groups = grouping.byPartition(toCall, ({ id }) => id);
    const timers = grouping.byPartition(store.timers.table.dueAt(timerClock), ({ key }) => key);

    this.context.framing.startBatch(this.input.type ? NONE : given);
    this.droppedInBatch = NONE;
    const partitions = grouping.forEachPartition((at) =>
      this.runPartition(initial[at] ?? NONE, groups[at] ?? NONE, timers[at] ?? NONE, timerClock),
    );
    this.context.framing.endBatch();
    store.removeExpired(this.declared);
    const before = state.history.latest?.variables[store.operatorId];
    const droppedVariableCount = this.droppedInBatch.filter(
      (name) => before?.get(name)?.definition.isDropped === false,
    ).length;
    return { partitions, lateRowCount: given.length - rows.length, droppedVariableCount };
  }

  nextDue(): Due | undefined {
    const time = this.store.timers.table.nextExpiry + this.timerLag;
    if (this.timeMode !== 'EventTime') return { clock: 'processingTime', time };
    return this.hasWatermark ? { clock: 'watermark', time } : undefined;
  }

  /** Each partition of each batch gets a fresh one. */
  protected abstract newRunner(): Runner;

  protected groupsToCall(groups: Map<unknown, Group>, _initial: readonly InitialPair[]): Iterable<Group> {
    return groups.values();
  }

  protected runPartition(
    initial: readonly InitialPair[],
    groups: readonly Group[],
    dueBefore: readonly Timer[],
    timerClock: number,
  ): unknown[] {
    const output: unknown[] = [];
    const { log } = this.state;
    const mark = log.length;
    let phase: PartitionPhase = 'init';
    try {
      const runner = this.newRunner();
      runner.init();
      phase = 'initialState';
      runner.handleInitialState(initial);
      phase = 'rows';
      for (const { key, rows } of groups) runner.handleInputRows(key, rows, output);
      phase = 'timer';
      runner.fireTimers(this.store.timers.dueAfter(dueBefore, log.since(mark), timerClock), output);
      phase = 'close';
      runner.close();
    } catch (error) {
      this.onThrow?.(phase);
      throw error;
    }
    return output;
  }

  // One store holds all partitions, so the first partition's init drops a variable for them all.
  private drop(name: string): void {
    if (!this.droppedInBatch || this.droppedInBatch.includes(name)) return;
    this.droppedInBatch = appended(this.droppedInBatch, name);
    this.store.drop(name);
  }
}
