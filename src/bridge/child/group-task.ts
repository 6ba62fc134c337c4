import { GroupRunner } from '../../engine/calls/group-runner.js';
import type { InitialPair } from '../../job/initial-state.js';
import type { GroupFunctionNode } from '../../job/plan.js';
import { toKeyId } from '../../schema/keys/keys.js';
import { QueryState } from '../../state/query-state.js';
import { StateStore } from '../../state/state-store.js';
import type { GroupVariable } from '../../state/variables/group-variable.js';
import type { Wire } from '../wire.js';
import type { Remote } from './link.js';
import { StateWire } from './remote/state-wire.js';
import { Task, type Clocks, type OutputRow, type TaskSettings } from './task.js';

export interface GroupCall {
  readonly clocks: Clocks;
  readonly key: readonly Wire[];
  readonly value: Wire;
  readonly hasTimedOut: boolean;
  /** The index of the key's initial state, in the batch that brings it, unless Spark has loaded it. */
  readonly initial: number | null;
}

/** A group function. Its one value comes with the call and leaves with the result, so a local store can hold it. */
export class GroupTask extends Task {
  protected readonly runner: GroupRunner;
  private readonly wire: StateWire;
  private readonly skipsInitialKeys: boolean;

  constructor(
    node: GroupFunctionNode,
    settings: TaskSettings,
    private readonly remote: Remote,
  ) {
    super(node, new StateStore(new QueryState(1, settings.encoding)), settings);
    this.runner = new GroupRunner(node, this.context, node.inputs[0]!.shape.eventTimes.length > 0);
    this.wire = new StateWire(node.stateType);
    this.skipsInitialKeys = node.skipsInitialKeys;
  }

  handleGroup(
    { clocks, key: columns, value, hasTimedOut, initial }: GroupCall,
    wires: readonly Wire[],
  ): OutputRow[] {
    const { runner, store, variable } = this;
    this.addRows(wires);
    const rows = this.incoming.take();
    const key = this.keyOf(rows, columns);
    const id = toKeyId(key);
    if (value !== null) variable.save('update', id, this.wire.read(value), undefined);
    const { writeCount } = runner;
    const output = this.call(clocks, (emitted) => {
      if (initial !== null) runner.handleInitialState(this.initialPairs[initial]!);
      if (hasTimedOut) runner.fireTimers([this.timerOf(key, 0)], emitted);
      else if (rows.length > 0 || !this.skipsInitialKeys) runner.handleInputRows(key, rows, emitted);
    });
    const held = variable.held(id);
    const isWritten = initial !== null || runner.writeCount > writeCount;
    const wire = held === undefined ? null : this.wire.write(held);
    this.remote.write(null, 'save', isWritten, wire, variable.deadline(id) ?? null);
    store.query.log.undoTo(0);
    return output;
  }

  protected initialValueOf({ id, state }: InitialPair): string {
    return JSON.stringify(this.wire.write(this.variable.encodeState('initialState', id, state)));
  }

  private get variable(): GroupVariable {
    return this.store.variables.get('state') as GroupVariable;
  }
}
