import { checkProcessor, checkRanToEnd } from '../../job/callback-checks.js';
import type { InitialPair } from '../../job/initial-state.js';
import type { StatefulProcessorHandle } from '../../job/processors/handle.js';
import type { AnyProcessor } from '../../job/processors/pandas-stateful-processor.js';
import type { TimerValues } from '../../job/processors/stateful-processor.js';
import { frameOf, readFrame, rowsOf } from '../../schema/frames/frame.js';
import { toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { fromPortable, toPortable, type Portable } from '../../schema/keys/portable.js';
import { copyPlain } from '../../schema/rows/copy-plain.js';
import type { Call, CallLog } from '../../state/history/call-log.js';
import type { Timer } from '../../state/storage/timers.js';
import { NestingGuard } from '../../support/nesting.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { ReadOnce } from '../io/read-once.js';
import type { CallContext } from './call-context.js';
import { createHandle } from './create-handle.js';
import type { Runner } from './runner.js';
import { Scope, type Phase } from './scope.js';

class Clocks implements TimerValues {
  constructor(
    readonly processingTime: number,
    readonly watermark: number,
  ) {}

  getCurrentProcessingTimeInMs(): number {
    return this.processingTime;
  }

  getCurrentWatermarkInMs(): number {
    return this.watermark;
  }
}

const NO_CLOCKS = Object.freeze(new Clocks(-1, -1));

/** Makes every call into one processor instance. */
export class ProcessorRunner implements Runner {
  private readonly scope: Scope;
  private readonly callLog: CallLog;

  constructor(
    readonly processor: AnyProcessor,
    private readonly context: CallContext,
  ) {
    checkProcessor(processor);
    this.scope = new Scope(context);
    this.callLog = context.store.query.callLog;
  }

  init(): string[] {
    this.enter('init');
    try {
      checkRanToEnd('init', this.processor.init(createHandle(this.scope)));
      return [...this.scope.declared];
    } finally {
      this.enter('idle');
    }
  }

  checkInitialState(pairs: readonly InitialPair[]): void {
    if (pairs.length > 0 && !this.processor.handleInitialState) {
      throw new TwsError(
        'INITIAL_STATE_NOT_HANDLED',
        'initialState was given, but the processor has no handleInitialState, so it would be lost. Add that method.',
      );
    }
  }

  handleInitialState(pairs: readonly InitialPair[]): void {
    const { callLog } = this;
    this.checkInitialState(pairs);
    try {
      for (const { id, key, state } of pairs) {
        this.enter('handleInitialState', id, key);
        const call = callLog.begin('initialState', id);
        checkRanToEnd(
          'handleInitialState',
          this.processor.handleInitialState!(
            fromPortable(key),
            this.initialStateOf(key, state),
            this.clocks(),
          ),
        );
        callLog.end(call);
      }
    } finally {
      this.enter('idle');
    }
  }

  handleInputRows(key: unknown, rows: readonly unknown[], output: unknown[]): void {
    const id = toKeyId(key);
    const keyAsGiven = toPortable(key);
    const { framing } = this.context;
    const call = this.callLog.begin('rows', id, rows);
    this.enter('handleInputRows', id, keyAsGiven);
    try {
      const input = this.processor.usesFrames ? framing.frames(call, rows) : new ReadOnce(call, rows);
      this.drain(
        call,
        key,
        this.processor.handleInputRows(fromPortable(keyAsGiven), input, this.clocks()),
        output,
      );
    } finally {
      this.enter('idle');
    }
  }

  /** As in Spark, the list is fixed beforehand: a timer that a handler deletes still fires, and a new one waits. */
  fireTimers(due: readonly Timer[], output: unknown[]): void {
    try {
      for (const timer of due) {
        this.enter('handleExpiredTimer', timer.key, timer.value);
        const info = { getExpiryTimeInMs: () => timer.expiry };
        const key = fromPortable(timer.value);
        const call = this.callLog.begin('timer', timer.key, undefined, timer.expiry);
        if (!this.processor.handleExpiredTimer) call.oddity = 'no handler';
        this.drain(call, key, this.processor.handleExpiredTimer?.(key, this.clocks(), info), output);
        this.context.store.timers.removeFired(timer);
      }
    } finally {
      this.enter('idle');
    }
  }

  withKey<Result>(key: unknown, work: (handle: StatefulProcessorHandle) => Result): Result {
    this.enter('withKey', toKeyId(key), toPortable(key));
    try {
      const result = work(createHandle(this.scope));
      checkRanToEnd('The function of withKey()', result);
      return result;
    } finally {
      this.enter('idle');
    }
  }

  close(): void {
    this.enter('close');
    try {
      checkRanToEnd('close', this.processor.close?.());
    } finally {
      this.enter('idle');
    }
  }

  private enter(phase: Phase, key?: KeyId, keyAsGiven: Portable = null): void {
    this.scope.phase = phase;
    this.scope.key = key;
    this.scope.keyAsGiven = keyAsGiven;
  }

  private clocks(): TimerValues {
    const { store, timeMode } = this.context;
    return timeMode === 'None' ? NO_CLOCKS : new Clocks(store.query.processingTime, this.context.watermark());
  }

  /** A copy, so that a handler that changes it cannot change a retry, or another run of the job. */
  private initialStateOf(key: Portable, given: unknown): unknown {
    const state = copyPlain(given, new NestingGuard('The initial state'));
    if (!this.processor.usesFrames) return state;
    const columns = readFrame(`The initial state of key ${showValue(fromPortable(key))}`, state);
    return frameOf(rowsOf(columns), columns.names);
  }

  private drain(call: Call, key: unknown, result: unknown, output: unknown[]): void {
    const firstRow = output.length;
    this.context.outputReader.drain(
      this.scope.phase,
      key,
      result,
      this.processor.usesFrames === true,
      output,
    );
    this.callLog.end(call, output, firstRow);
  }
}
