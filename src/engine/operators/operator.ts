import type { OutputMode, TimeMode } from '../../job/modes.js';
import type { OperatorNodeOf, Shape } from '../../job/plan.js';
import type { QueryInfo } from '../../job/processors/handle.js';
import type { KeyId } from '../../schema/keys/keys.js';
import { eventTimeReader } from '../../schema/rows/columns.js';
import { keysText } from '../../schema/show/phrases.js';
import type { Call } from '../../state/history/call-log.js';
import type { BatchRecord } from '../../state/history/history.js';
import type { QueryState } from '../../state/query-state.js';
import { StateStore } from '../../state/state-store.js';
import { TwsError } from '../../support/tws-error.js';
import type { Partitions } from '../flow.js';
import { Grouping } from '../grouping.js';
import { groupRows } from './group-rows.js';

/** An operator's place in its query. */
export interface Setting {
  readonly state: QueryState;
  readonly info: QueryInfo;
  readonly partitions: number;
  /** The query's. */
  readonly outputMode: OutputMode;
  /** Whether a column of its output is read by a later step, or reaches the sink. */
  readonly isReadLater: (column: string) => boolean;
}

export interface OperatorOutput {
  readonly partitions: Partitions;
  readonly lateRowCount: number;
  readonly droppedVariableCount?: number;
}

/** A moment at which an operator has work to do without rows. */
export interface Due {
  readonly clock: 'processingTime' | 'watermark';
  readonly time: number;
}

/** What an operator does for a partition with the user's code, in order. */
export type PartitionPhase = 'init' | 'initialState' | 'rows' | 'timer' | 'close';

/** What one batch did to an operator's state. */
export interface ChangeCounts {
  updated: number;
  removed: number;
  expired: number;
  registeredTimers: number;
  deletedTimers: number;
  firedTimers: number;
}

/** What an operator may draw on to explain itself. */
export interface Hindsight {
  readonly wants: (key: KeyId) => boolean;
  /** Its recent calls for the wanted keys, latest first. */
  calls(isOfNote: (call: Call, record: BatchRecord) => boolean): (readonly [Call, BatchRecord])[];
  /** Sentences on what would move the watermark to `time`. */
  watermarkTo(time: number): string;
}

/** A stateful operator. Each kind is one subclass, which holds all of Spark's rules for that kind. */
export abstract class Operator<Node extends OperatorNodeOf<string> = OperatorNodeOf<string>> {
  /** Spark's name for it. */
  abstract readonly name: string;
  /** The clock of the timers that the user sets. */
  abstract readonly timeMode: TimeMode;
  /** Whether the operators after it see the watermark. */
  abstract readonly passesWatermark: boolean;
  /** Whether Spark runs a batch without rows for it when its watermark has moved. */
  abstract readonly followsWatermark: boolean;
  /** Whether it drops late rows, given an event-time column. */
  abstract readonly dropsLateRows: boolean;
  /** Whether Spark refuses it after an operator that emits late rows. */
  readonly reliesOnWatermark: boolean = true;
  /** If its rows may be behind the watermark: why, and what to do instead. */
  readonly emitsLateRows: string | undefined = undefined;
  readonly aggregates: boolean = false;
  readonly hasInitialState: boolean = false;
  /** Whether its state is Spark's own, and not the user's. */
  readonly isBuiltIn: boolean = false;
  /** Whether the user's code is given frames in place of rows. */
  readonly usesFrames: boolean = false;
  /** What makes a row late. */
  readonly timeNoun: string = 'time';
  /** How far a clock has to pass a timer for it to fire. */
  readonly timerLag: number = 0;
  /** The variable that the state reader reads if none is named. */
  readonly soleVariable: string | undefined = undefined;

  readonly store: StateStore;
  readonly grouping: Grouping;
  /** Its variables. The store may also hold those of an earlier version of the job. */
  declared: readonly string[] = [];
  /** Whether the query's watermark reaches it. */
  hasWatermark = false;
  /** Lets the property checks see where a batch fails, before it is rolled back. */
  onThrow: ((phase: PartitionPhase) => void) | undefined;
  protected readonly state: QueryState;
  protected readonly input: Shape;
  private readonly readEventTime: ((row: unknown) => number | null) | undefined;

  constructor(
    readonly node: Node,
    protected readonly setting: Setting,
  ) {
    this.state = setting.state;
    this.store = new StateStore(setting.state);
    this.grouping = new Grouping(node.key, setting.partitions);
    this.input = node.inputs[0]!.shape;
    const [eventTime] = this.input.eventTimes;
    this.readEventTime = eventTime && eventTimeReader(eventTime.column, this.input.type !== undefined);
  }

  /** Refuses a query in which Spark would not run it. `earlier` are the operators whose rows reach it. */
  abstract check(all: readonly Operator[], earlier: readonly Operator[]): void;

  /** Declares its variables, once a run. By then the store holds what a checkpoint had. */
  abstract start(): void;

  /** Runs one batch. No row has an event time before `earliest`. The caller supplies the transaction. */
  abstract run(rows: readonly unknown[], earliest: number): OperatorOutput;

  /** The first moment that has work for it, which may be Infinity. Undefined if its clock never moves. */
  abstract nextDue(): Due | undefined;

  /** Sentences for `explain()` that only this kind can give. */
  abstract remarks(hindsight: Hindsight): string[];

  /** Its part of `customMetrics` in a progress report. */
  abstract metrics(counts: ChangeCounts, record: BatchRecord): Record<string, number>;

  /** The options that a restart has to keep. */
  get fixedOptions(): Record<string, string> {
    return {};
  }

  /** Its `operatorProperties` in the state metadata. */
  get properties(): string | null {
    return null;
  }

  get watermark(): number {
    return this.hasWatermark ? this.state.watermark : 0;
  }

  get lateWatermark(): number {
    return this.hasWatermark ? this.state.lateWatermark : 0;
  }

  /** Whether a key of its state is about the key that a user asks for. */
  matcherOf(key: unknown): (id: KeyId) => boolean {
    const wanted = this.grouping.idOf(key);
    return (id) => Object.is(id, wanted);
  }

  /** Some keys of its state, in words. */
  keysText(ids: readonly KeyId[]): string {
    return keysText(ids);
  }

  /** The time of a row that this batch drops as late, or else undefined. */
  lateTimeOf(row: unknown): number | undefined {
    const time = this.dropsLateRows ? this.eventTimeOf(row) : null;
    return time !== null && this.isLate(time) ? time : undefined;
  }

  /** The rows that are not late. The others go into the log of calls, by key. */
  protected withoutLateRows(rows: readonly unknown[], earliest: number): readonly unknown[] {
    if (!this.dropsLateRows || this.input.eventTimes.length === 0 || !this.isLate(earliest)) return rows;
    const [kept, late]: [unknown[], unknown[]] = [[], []];
    for (const row of rows) (this.lateTimeOf(row) === undefined ? kept : late).push(row);
    for (const group of this.grouping.sort(groupRows(late, this.grouping).values(), ({ id }) => id)) {
      const latest = group.rows.reduce<number>(
        (time, row) => Math.max(time, this.lateTimeOf(row)!),
        -Infinity,
      );
      this.state.callLog.begin('late', group.id, group.rows, latest);
    }
    return kept;
  }

  protected isLate(time: number): boolean {
    return time <= this.lateWatermark;
  }

  protected eventTimeOf(row: unknown): number | null {
    return this.readEventTime ? this.readEventTime(row) : null;
  }

  protected refuseAvro(): void {
    if (this.state.encoding !== 'avro') return;
    throw new TwsError(
      'UNSUPPORTED_OPERATION',
      `Spark cannot run ${this.node.method} under stateEncoding 'avro'. Leave that option out.`,
    );
  }
}
