import type { InitialPair } from '../../job/initial-state.js';
import type { GroupFunctionNode } from '../../job/plan.js';
import { fromPortable } from '../../schema/keys/portable.js';
import { keyText } from '../../schema/show/phrases.js';
import { hasCollection } from '../../schema/types/data-type.js';
import { GroupRunner } from '../calls/group-runner.js';
import { CallingOperator } from './calling-operator.js';
import type { Group } from './group-rows.js';
import type { Hindsight } from './operator.js';

/** `applyInPandasWithState` and its kin for rows. */
export class GroupFunctionOperator extends CallingOperator<GroupFunctionNode> {
  readonly name = this.node.usesFrames ? 'applyInPandasWithState' : 'flatMapGroupsWithState';
  readonly passesWatermark = false;
  readonly followsWatermark = this.timeMode !== 'None';
  /** A timer is due at its expiry, but a timeout only after it. */
  override readonly timerLag = 1;
  override readonly soleVariable = 'state';

  check(): void {
    this.refuseAvro();
  }

  metrics(): Record<string, number> {
    return {};
  }

  remarks(hindsight: Hindsight): string[] {
    if (!this.node.usesFrames) return [];
    const bugs = hindsight
      .calls(({ oddity }) => oddity === 'left as it was')
      .slice(0, 1)
      .map(
        ([{ key }, { id }]) =>
          `in batch ${id}, the call for key ${keyText(key)} neither updated, removed nor set a timeout. ` +
          'PySpark would keep the old deadline, and once that has passed, time out in every batch. Do one of the three.',
      );
    if (hasCollection(this.node.stateType))
      bugs.push(
        "PySpark's worker crashes on an array or a map in stateStructType. Keep it as JSON in a string.",
      );
    return bugs.map((text) => `Known Spark bug: ${text}`);
  }

  protected newRunner(): GroupRunner {
    return new GroupRunner(this.node, this.context, this.input.eventTimes.length > 0);
  }

  /** It is also called for a key that has initial state and no rows. */
  protected override groupsToCall(
    groups: Map<unknown, Group>,
    initial: readonly InitialPair[],
  ): Iterable<Group> {
    for (const { id, key } of initial)
      if (!groups.has(id)) groups.set(id, { id, key: fromPortable(key), rows: [] });
    return groups.values();
  }
}
