import { ProcessorRunner } from '../../engine/calls/processor-runner.js';
import type { ProcessorNode } from '../../job/plan.js';
import { toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import type { Wire } from '../wire.js';
import type { Remote } from './link.js';
import { ReadAhead, type Ahead } from './remote/read-ahead.js';
import { RemoteStore } from './remote/remote-store.js';
import { Task, type Clocks, type OutputRow, type TaskSettings } from './task.js';

/** A row or frame processor. On Spark both run under the operator for rows, and frames are cut here. */
export class ProcessorTask extends Task {
  protected readonly runner: ProcessorRunner;
  private readonly readAhead: ReadAhead;
  private lastKey: KeyId | undefined;

  constructor(node: ProcessorNode, settings: TaskSettings, remote: Remote) {
    const readAhead = new ReadAhead(remote, settings.sendsAhead === true);
    super(node, new RemoteStore(settings.encoding, remote, readAhead), settings);
    this.readAhead = readAhead;
    this.runner = new ProcessorRunner(node.processor(), this.context);
  }

  handleInitialState(clocks: Clocks, index: number, ahead?: Ahead): void {
    this.callHandler('handleInitialState', clocks, ahead, () =>
      this.runner.handleInitialState(this.initialPairs[index]!),
    );
  }

  handleInputRows(clocks: Clocks, wires: readonly Wire[], ahead?: Ahead): OutputRow[] {
    this.addRows(wires);
    const rows = this.incoming.take();
    const key = this.keyOf(rows, []);
    const id = toKeyId(key);
    if (id === this.lastKey) {
      throw new TwsError(
        'KEY_SPLIT_OVER_CALLS',
        `Spark has split the rows of key ${showValue(key)} over several calls. ` +
          'With initial state, set spark.sql.execution.arrow.maxRecordsPerBatch to -1.',
      );
    }
    this.lastKey = id;
    return this.callHandler('handleInputRows', clocks, ahead, (output) =>
      this.runner.handleInputRows(key, rows, output),
    );
  }

  handleExpiredTimer(clocks: Clocks, key: readonly Wire[], expiry: number, ahead?: Ahead): OutputRow[] {
    const timer = this.timerOf(this.keyOf([], key), expiry);
    return this.callHandler('handleExpiredTimer', clocks, ahead, (output) =>
      this.runner.fireTimers([timer], output),
    );
  }

  /** It stays in Node, which finds it by the key's index. */
  protected initialValueOf(): null {
    return null;
  }

  private callHandler(
    handler: string,
    clocks: Clocks,
    ahead: Ahead | undefined,
    work: (output: unknown[]) => void,
  ): OutputRow[] {
    this.readAhead.startCall(ahead);
    const output = this.call(clocks, work);
    this.readAhead.endCall(handler);
    return output;
  }
}
