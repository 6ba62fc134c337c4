import {
  CallState,
  freshOutcome,
  type CallOutcome,
  type CallSettings,
} from '../../job/groups/group-state.js';
import type { InitialPair } from '../../job/initial-state.js';
import type { GroupFunction } from '../../job/plan.js';
import type { Stored } from '../../schema/codecs/codec.js';
import { toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { fromPortable, toPortable, type Portable } from '../../schema/keys/portable.js';
import type { Timer } from '../../state/storage/timers.js';
import { GroupVariable } from '../../state/variables/group-variable.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { ReadOnce } from '../io/read-once.js';
import type { CallContext } from './call-context.js';
import { checkGroupStateType } from './declarations.js';
import type { Runner } from './runner.js';

/** Makes every call into a group function, for one partition of one batch. */
export class GroupRunner implements Runner {
  /** The calls that write their row whatever its deadline was. A host leaves the others to Spark. */
  writeCount = 0;
  /** Spark cuts frames by one count over all the keys of a partition. */
  private rowCount = 0;
  private variable!: GroupVariable;

  constructor(
    private readonly logic: GroupFunction,
    private readonly context: CallContext,
    /** Whether its rows have an event-time column. */
    private readonly hasWatermark: boolean,
  ) {}

  init(): string[] {
    const { store } = this.context;
    const { stateType } = this.logic;
    checkGroupStateType(stateType);
    this.variable = GroupVariable.declare(store, stateType, this.logic.timeoutConf !== 'NoTimeout');
    return [this.variable.definition.name];
  }

  checkInitialState(pairs: readonly InitialPair[]): void {
    const seen = new Set<KeyId>();
    for (const { id, key, state } of pairs) {
      if (seen.size === seen.add(id).size) {
        throw new TwsError(
          'DUPLICATE_INITIAL_STATE',
          `initialState has the key ${showValue(fromPortable(key))} twice. Keep one of its values.`,
        );
      }
      this.variable.encodeState('initialState', id, state);
    }
  }

  handleInitialState(pairs: readonly InitialPair[]): void {
    const { callLog } = this.context.store.query;
    for (const { id, state } of pairs) {
      const call = callLog.begin('initialState', id);
      this.variable.save('initial', id, this.variable.encodeState('initialState', id, state), undefined);
      callLog.end(call);
    }
  }

  handleInputRows(key: unknown, rows: readonly unknown[], output: unknown[]): void {
    this.call(toKeyId(key), toPortable(key), rows, undefined, output);
    this.rowCount += rows.length;
  }

  fireTimers(due: readonly Timer[], output: unknown[]): void {
    for (const timer of due) this.call(timer.key, timer.value, [], timer, output);
  }

  close(): void {}

  private call(
    id: KeyId,
    keyAsGiven: Portable,
    rows: readonly unknown[],
    timer: Timer | undefined,
    output: unknown[],
  ): void {
    const { variable } = this;
    const { func, usesFrames, timeoutConf } = this.logic;
    const { store, framing, outputReader } = this.context;
    const { callLog, processingTime } = store.query;
    const settings: CallSettings = {
      timeoutConf,
      processingTime,
      watermark: this.hasWatermark ? this.context.watermark() : undefined,
      encode: (value) => variable.encodeState('update', id, value),
      decode: (held) => variable.decodeState(id, held as Stored),
      operation: (method) => variable.operation(method, id),
    };
    const outcome = freshOutcome(variable.held(id));
    const key = fromPortable(keyAsGiven);
    const call = callLog.begin(timer ? 'timer' : 'rows', id, rows, timer?.expiry);
    const firstRow = output.length;
    const input = usesFrames ? framing.frames(call, rows, this.rowCount) : new ReadOnce(call, rows);
    try {
      outputReader.drain(
        'func',
        key,
        func(key, input, new CallState(settings, outcome, timer !== undefined)),
        usesFrames,
        output,
      );
    } finally {
      outcome.isOver = true;
    }
    const didNothing = !outcome.isUpdated && !outcome.isRemoved && outcome.deadline === undefined;
    if (didNothing && variable.deadline(id) !== undefined) call.oddity = 'left as it was';
    this.save(id, keyAsGiven, outcome, timer);
    callLog.end(call, output, firstRow);
  }

  /** Every call ends the old deadline, whether or not it sets a new one. */
  private save(
    id: KeyId,
    keyAsGiven: Portable,
    { held, isUpdated, isRemoved, deadline }: CallOutcome,
    fired: Timer | undefined,
  ): void {
    const { variable } = this;
    const { timers } = this.context.store;
    const oldDeadline = variable.deadline(id);
    if (fired) timers.removeFired(fired);
    else if (oldDeadline !== undefined) timers.delete(id, oldDeadline);
    if (deadline !== undefined) timers.register(id, keyAsGiven, deadline);

    // PySpark writes the row for a deadline that is set again as it was. Scala does not.
    const isWritten = isUpdated || isRemoved || (this.logic.usesFrames && deadline !== undefined);
    if (isWritten) this.writeCount++;
    if (isRemoved && deadline === undefined) variable.removeRow(id);
    else if (isWritten || deadline !== oldDeadline)
      variable.save('update', id, held as Stored | undefined, deadline);
  }
}
