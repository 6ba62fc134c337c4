import { TwsError } from '../support/tws-error.js';
import type { StateEncoding } from './evolution/schema-change.js';
import { CallLog, type Call } from './history/call-log.js';
import { History, type BatchSummary } from './history/history.js';
import type { Variables } from './state-store.js';
import { ChangeLog } from './storage/change-log.js';
import type { StoreContext } from './variables/variable.js';

type Savepoint = { mark: number; calls: Call[]; callCount: number } & Pick<
  QueryState,
  | 'variables'
  | 'inputColumns'
  | 'ownWatermarks'
  | 'processingTime'
  | 'watermark'
  | 'lateWatermark'
  | 'nextBatchId'
>;

/** What the operators of a query share: clocks, batch ids, the history, and one transaction over all their state. */
export class QueryState implements StoreContext {
  readonly log: ChangeLog;
  readonly callLog: CallLog;
  readonly history: History;
  // These three are replaced and never changed, so that holding on to one is a snapshot.
  /** By operator. */
  variables: readonly Variables[] = [];
  /** By operator: the columns that its frames have had, so that an empty frame can keep them without a schema. */
  inputColumns: readonly (readonly string[])[] = [];
  /** By watermark step: where its rows alone would put the watermark. Spark forgets these at a restart. */
  ownWatermarks: readonly (number | undefined)[] = [];
  processingTime = 0;
  /** The watermark for timers and eviction. */
  watermark = 0;
  /** The watermark for late rows, which in micro-batches is one batch behind. */
  lateWatermark = 0;
  nextBatchId = 0;
  /** Applied to a map's entries and to listTimers(). The property checks use it to try other orders. */
  reorder = <Item>(items: IterableIterator<Item>): IterableIterator<Item> => items;
  private running: string | undefined;

  constructor(
    historyLimit: number,
    readonly encoding: StateEncoding,
  ) {
    this.history = new History(historyLimit);
    this.log = new ChangeLog(this.history);
    this.callLog = new CallLog(this.history);
  }

  /** Runs `work` wholly or not at all, however many batches it ends. */
  transaction(method: string, work: () => void): void {
    const savepoint = this.begin(method);
    try {
      work();
    } catch (error) {
      this.rollBack(savepoint);
      throw error;
    }
    this.commit();
  }

  begin(method: string): Savepoint {
    if (this.running !== undefined) this.requireIdle(method);
    this.running = method;
    const { variables, inputColumns, ownWatermarks, processingTime, watermark, lateWatermark, nextBatchId } =
      this;
    const { calls } = this.callLog;
    return {
      mark: this.log.length,
      calls,
      callCount: calls.length,
      variables,
      inputColumns,
      ownWatermarks,
      processingTime,
      watermark,
      lateWatermark,
      nextBatchId,
    };
  }

  commit(): void {
    this.history.trim();
    this.running = undefined;
  }

  rollBack({ mark, calls, callCount, ...fields }: Savepoint): void {
    this.log.putBack(this.history.retract(fields.nextBatchId).flatMap((record) => record.changes ?? []));
    this.log.undoTo(mark);
    this.history.open.calls = calls.slice(0, callCount);
    Object.assign(this, fields);
    this.running = undefined;
  }

  requireIdle(method: string): void {
    if (this.running === undefined) return;
    throw new TwsError(
      'REENTRANT_CALL',
      `${method}() was called while ${this.running}() of the same tester was running. Call it after that has returned, or been awaited.`,
    );
  }

  /** Closes the record of the changes and calls since the last batch. The watermarks are those that it used. */
  endBatch(
    watermark = this.watermark,
    lateWatermark = watermark,
    watermarkAfter = watermark,
    summary?: BatchSummary,
  ): void {
    const { history } = this;
    const { open } = history;
    open.id = this.nextBatchId++;
    open.clocksBefore = history.clocksAtEnd;
    open.processingTime = this.processingTime;
    open.watermark = watermark;
    open.lateWatermark = lateWatermark;
    open.watermarkAfter = watermarkAfter;
    open.variables = this.variables;
    open.summary = summary;
    history.close();
  }
}
