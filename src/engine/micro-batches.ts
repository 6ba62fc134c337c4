import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import type { InitialPair } from '../job/initial-state.js';
import { keyStructOf, type JobSpec } from '../job/job.js';
import { toKeyId, type KeyId } from '../schema/keys/keys.js';
import { fromPortable, toPortable } from '../schema/keys/portable.js';
import { checkAvroType } from '../state/evolution/avro.js';
import type { BatchSummary } from '../state/history/history.js';
import type { StateStore } from '../state/state-store.js';
import type { Timer } from '../state/storage/timers.js';
import { readBatchInput, type Group } from './batch-input.js';
import { readTimeColumn } from '../schema/rows/columns.js';
import { Framing } from './io/framing.js';
import { GroupRunner } from './calls/group-runner.js';
import type { Grouping } from './grouping.js';
import { OutputReader } from './io/output-reader.js';
import { ProcessorRunner } from './calls/processor-runner.js';
import { RowChecker } from '../schema/rows/row-checker.js';
import type { Runner } from './calls/runner.js';
import { queryInfo, type Query } from './calls/scope.js';

/** Runs a job's batches in Spark's phases. The caller supplies the transaction. */
export class MicroBatches {
  readonly query: Query;
  private readonly inputChecker: RowChecker | undefined;
  private readonly newRunner: () => Runner;
  private readonly driver: Runner;
  private readonly initialState: readonly InitialPair[];
  /** Undefined until the first batch: on the driver, deleteIfExists drops nothing. */
  private droppedInBatch: Set<string> | undefined;
  /** The variables that the job declares. The store may also hold those of an earlier version of it. */
  declared: readonly string[] = [];

  constructor(
    readonly spec: JobSpec,
    private readonly store: StateStore,
    readonly grouping: Grouping,
    origin: string | undefined,
  ) {
    this.inputChecker = RowChecker.optional('inputStructType', spec.inputType);
    const framing = new Framing(store, spec.maxRecordsPerBatch);
    const outputReader = new OutputReader(RowChecker.optional('outputStructType', spec.outputType));
    const query = {
      store,
      timeMode: spec.timeMode,
      info: queryInfo(store, origin),
      framing,
      outputReader,
      // Spark keeps the watermark of a job that has lost its own, but does not show it.
      watermark: () => (spec.watermark ? store.watermark : 0),
      drop: (name: string) => this.drop(name),
    };
    this.query = query;
    const { logic } = spec;
    this.newRunner =
      'func' in logic
        ? () => new GroupRunner(logic, query, spec.watermark !== undefined)
        : () => new ProcessorRunner(logic.processor(), query);
    this.driver = this.newRunner();
    this.initialState = spec.initialState.map((pair) => {
      const key = grouping.normalize(fromPortable(pair.key));
      return { id: toKeyId(key), key: toPortable(key), state: pair.state };
    });
  }

  /** What Spark's driver does once a run: init and close, to learn the variables and check them. */
  start(): void {
    if (this.store.encoding === 'avro') checkAvroType('The grouping key', keyStructOf(this.spec.key));
    if (this.spec.inputType) this.store.inputColumns = this.spec.inputType.fieldNames();
    this.declared = this.driver.init();
    this.driver.checkInitialState(this.initialState);
    this.driver.close();
  }

  get operatorName(): string {
    return this.driver.operatorName;
  }

  /** Returns the output of each partition. */
  run(rows: readonly unknown[]): unknown[][] {
    const { spec, store, grouping } = this;
    const watermark = this.query.watermark();
    const { lateWatermark } = store;
    const input = readBatchInput(rows, spec, this.inputChecker, grouping, lateWatermark);
    // A timer is due at its expiry, but a timeout only after it.
    const timerClock =
      (spec.timeMode === 'EventTime' ? watermark : store.processingTime) - Number(this.isGroupFunction);
    this.query.framing.startBatch(spec.inputType ? [] : rows);
    for (const { id, rows, time } of input.late) store.callLog.begin('late', id, rows, time);
    const firstChange = store.log.length;
    const dropped = (this.droppedInBatch = new Set<string>());

    const initialPairs = store.nextBatchId === 0 ? grouping.sort(this.initialState, (pair) => pair.id) : [];
    const initial = this.byPartition(initialPairs, (pair) => pair.id);
    const groups = this.byPartition(this.groupsToCall(input.groups, initialPairs), (group) => group.id);
    const timers = this.byPartition(store.timers.table.dueAt(timerClock), (timer) => timer.key);
    const output: unknown[][] = [];
    for (let partition = 0; partition < grouping.partitions; partition++) {
      output.push(
        this.runPartition(
          initial[partition] ?? [],
          groups[partition] ?? [],
          timers[partition] ?? [],
          timerClock,
        ),
      );
    }
    this.query.framing.endBatch();
    store.removeExpired(this.declared);

    store.lateWatermark = store.watermark;
    if (input.eventTimes)
      store.watermark = Math.max(watermark, input.eventTimes.max - spec.watermark!.delayMs);
    const summary: BatchSummary = {
      firstChange,
      inputRowCount: rows.length,
      lateRowCount: input.late.reduce((count, { rows }) => count + rows.length, 0),
      outputRowCount: output.reduce((count, rows) => count + rows.length, 0),
      stateRowCount: [...store.variables.values()].reduce((count, { table }) => count + table.size, 0),
      droppedVariableCount: [...dropped].filter(
        (name) => store.history.latest?.variables.get(name)?.definition.isDropped === false,
      ).length,
      eventTimes: input.eventTimes,
    };
    store.endBatch(watermark, lateWatermark, this.query.watermark(), summary);
    return output;
  }

  /** Whether Spark would follow the last batch with a no-data batch, because the watermark has moved. */
  get owesNoDataBatch(): boolean {
    const { timeMode, outputMode } = this.spec;
    if (this.store.watermark <= this.store.lateWatermark) return false;
    return this.isGroupFunction
      ? timeMode !== 'None'
      : timeMode === 'ProcessingTime' || outputMode !== 'Complete';
  }

  private runPartition(
    initial: readonly InitialPair[],
    groups: readonly Group[],
    dueBefore: readonly Timer[],
    timerClock: number,
  ): unknown[] {
    const output: unknown[] = [];
    const { log, timers } = this.store;
    const mark = log.length;
    const runner = this.newRunner();
    runner.init();
    runner.handleInitialState(initial);
    for (const { key, rows } of groups) runner.handleInputRows(key, rows, output);
    runner.fireTimers(timers.dueAfter(dueBefore, log.since(mark), timerClock), output);
    runner.close();
    this.checkOutputTimes(output);
    return output;
  }

  /** A group function is also called for a key that has initial state and no rows. */
  private groupsToCall(groups: Group[], initial: readonly InitialPair[]): Group[] {
    if (initial.length === 0 || !this.isGroupFunction) return groups;
    const withRows = new Set(groups.map((group) => group.id));
    const without = initial
      .filter(({ id }) => !withRows.has(id))
      .map(({ id, key }) => ({ id, key: fromPortable(key), rows: [] }));
    return this.grouping.sort([...groups, ...without], (group) => group.id);
  }

  get isGroupFunction(): boolean {
    return 'func' in this.spec.logic;
  }

  private byPartition<Item>(
    items: readonly Item[],
    idOf: (item: Item) => KeyId,
  ): (readonly Item[] | undefined)[] {
    if (this.grouping.partitions === 1) return [items];
    const partitions: Item[][] = [];
    for (const item of items) (partitions[this.grouping.partitionOf(idOf(item))] ??= []).push(item);
    return partitions;
  }

  // One store holds all partitions, so the first partition's init drops a variable for them all.
  private drop(name: string): void {
    if (!this.droppedInBatch || this.droppedInBatch.has(name)) return;
    this.droppedInBatch.add(name);
    this.store.drop(name);
  }

  private checkOutputTimes(output: readonly unknown[]): void {
    const column = this.spec.outputTimeColumn;
    if (column === undefined) return;
    const { lateWatermark } = this.store;
    for (const row of output) {
      const time = readTimeColumn('eventTimeColumnName', row, column);
      if (time === null || time > lateWatermark) continue;
      throw new TwsError(
        'EMITTING_ROWS_OLDER_THAN_WATERMARK_NOT_ALLOWED',
        `The output row ${showValue(row)} has the time ${time} in column ${showValue(column)}, but rows at or before ` +
          `the watermark ${lateWatermark} are late for the next operator. Give it a later time, or leave out eventTimeColumnName.`,
      );
    }
  }
}
