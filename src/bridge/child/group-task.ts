import { GroupRunner } from '../../engine/calls/group-runner.js';
import type { GroupFunctionNode } from '../../job/plan.js';
import { toKeyId } from '../../schema/keys/keys.js';
import { QueryState } from '../../state/query-state.js';
import { StateStore } from '../../state/state-store.js';
import type { GroupVariable } from '../../state/variables/group-variable.js';
import type { Wire } from '../wire.js';
import { StateWire } from './remote-variables.js';
import { Task, type Clocks, type OutputRow, type TaskSettings } from './task.js';

export interface GroupCall {
  readonly clocks: Clocks;
  readonly key: readonly Wire[];
  readonly value: Wire;
  readonly hasTimedOut: boolean;
  /** The index of the key's initial state, in the batch that brings it. */
  readonly initial: number | null;
}

export interface GroupResult {
  readonly output: OutputRow[];
  readonly value: Wire;
  readonly isWritten: boolean;
  readonly deadline: number | null;
}

/** A group function. Its one value comes with the call and leaves with the result, so a local store can hold it. */
export class GroupTask extends Task {
  protected readonly runner: GroupRunner;
  private readonly wire: StateWire;
  private readonly skipsInitialKeys: boolean;

  constructor(node: GroupFunctionNode, settings: TaskSettings) {
    super(node, new StateStore(new QueryState(1, settings.encoding)), settings);
    this.runner = new GroupRunner(node, this.context, node.inputs[0]!.shape.eventTimes.length > 0);
    this.wire = new StateWire(node.stateType);
    this.skipsInitialKeys = node.skipsInitialKeys;
  }

  handleGroup({ clocks, key: columns, value, hasTimedOut, initial }: GroupCall): GroupResult {
    const { runner, store } = this;
    const variable = store.variables.get('state') as GroupVariable;
    const rows = this.incoming.take();
    const key = this.keyOf(rows, columns);
    const id = toKeyId(key);
    if (value !== null) variable.save('update', id, this.wire.read(value), undefined);
    const loaded = store.query.log.length;
    const output = this.call(clocks, (emitted) => {
      if (initial !== null) runner.handleInitialState(this.initialPairs[initial]!);
      if (hasTimedOut) runner.fireTimers([this.timerOf(key, 0)], emitted);
      else if (rows.length > 0 || !this.skipsInitialKeys) runner.handleInputRows(key, rows, emitted);
    });
    const held = variable.held(id);
    const result = {
      output,
      value: held === undefined ? null : this.wire.write(held),
      isWritten: store.query.log.length > loaded,
      deadline: variable.deadline(id) ?? null,
    };
    store.query.log.undoTo(0);
    return result;
  }
}
