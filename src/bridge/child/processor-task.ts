import { ProcessorRunner } from '../../engine/calls/processor-runner.js';
import type { ProcessorNode } from '../../job/plan.js';
import { toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import type { Wire } from '../wire.js';
import type { Remote } from './link.js';
import { RemoteStore } from './remote-store.js';
import { Task, type Clocks, type OutputRow, type TaskSettings } from './task.js';

/** A row or frame processor. On Spark both run under the operator for rows, and frames are cut here. */
export class ProcessorTask extends Task {
  protected readonly runner: ProcessorRunner;
  private lastKey: KeyId | undefined;

  constructor(node: ProcessorNode, settings: TaskSettings, remote: Remote) {
    super(node, new RemoteStore(settings.encoding, remote), settings);
    this.runner = new ProcessorRunner(node.processor(), this.context);
  }

  handleInitialState(clocks: Clocks, index: number): void {
    this.call(clocks, () => this.runner.handleInitialState(this.initialPairs[index]!));
  }

  handleInputRows(clocks: Clocks, wires: readonly Wire[]): OutputRow[] {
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
    return this.call(clocks, (output) => this.runner.handleInputRows(key, rows, output));
  }

  handleExpiredTimer(clocks: Clocks, key: readonly Wire[], expiry: number): OutputRow[] {
    const timer = this.timerOf(this.keyOf([], key), expiry);
    return this.call(clocks, (output) => this.runner.fireTimers([timer], output));
  }
}
