import type { InitialPair } from '../../job/initial-state.js';
import type { GroupFunctionNode } from '../../job/plan.js';
import { fromPortable } from '../../schema/keys/portable.js';
import { keyText } from '../../schema/show/phrases.js';
import { hasCollection } from '../../schema/types/data-type.js';
import { TwsError } from '../../support/tws-error.js';
import { GroupRunner } from '../calls/group-runner.js';
import { CallingOperator } from './calling-operator.js';
import type { Group } from './group-rows.js';
import type { Hindsight, Operator } from './operator.js';

/** `applyInPandasWithState` and its kin for rows. */
export class GroupFunctionOperator extends CallingOperator<GroupFunctionNode> {
  readonly name = this.node.usesFrames ? 'applyInPandasWithState' : 'flatMapGroupsWithState';
  override readonly usesFrames = this.node.usesFrames;
  readonly passesWatermark = false;
  readonly followsWatermark = this.timeMode !== 'None';
  /** A timer is due at its expiry, but a timeout only after it. */
  override readonly timerLag = 1;
  override readonly soleVariable = 'state';
  override readonly emitsLateRows =
    this.timeMode === 'EventTime'
      ? "with 'EventTimeTimeout' it emits rows of any age. Use transformWithState with eventTimeColumnName"
      : undefined;

  check(all: readonly Operator[], earlier: readonly Operator[]): void {
    this.refuseAvro();
    const problem = this.problemWithPeers(all) ?? this.problemWithMode(all, earlier);
    if (problem)
      throw new TwsError('UNSUPPORTED_OPERATION', `Spark refuses ${this.node.method}() ${problem}.`);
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
    for (const { id, key } of this.node.skipsInitialKeys ? [] : initial)
      if (!groups.has(id)) groups.set(id, { id, key: fromPortable(key), rows: [] });
    return groups.values();
  }

  private problemWithPeers(all: readonly Operator[]): string | undefined {
    const peers = all.filter(
      (other): other is GroupFunctionOperator =>
        other instanceof GroupFunctionOperator && other.name === this.name,
    );
    const canShare = ({ node }: GroupFunctionOperator): boolean =>
      !node.usesFrames && node.outputMode === 'Append';
    if (peers.length === 1 || (this.setting.outputMode === 'Append' && peers.every(canShare)))
      return undefined;
    const unless = this.node.usesFrames
      ? ''
      : ", unless all are flatMapGroupsWithState and the query and they have outputMode 'Append'";
    return `with a second group function in its query${unless}. Use transformWithState for one of them`;
  }

  private problemWithMode(all: readonly Operator[], earlier: readonly Operator[]): string | undefined {
    const [own, query] = [this.node.outputMode, this.setting.outputMode];
    const hasAggregation = (operators: readonly Operator[]): boolean =>
      operators.some(({ aggregates }) => aggregates);
    if (this.node.method === 'mapGroupsWithState' || !hasAggregation(all)) {
      return own === query
        ? undefined
        : `in outputMode '${own}' in a query whose mode is '${query}'. Add .outputMode('${own}') to the query`;
    }
    if (own === 'Update')
      return "in outputMode 'Update' in a query with an aggregation. Give it outputMode 'Append'";
    return this.node.usesFrames && hasAggregation(earlier)
      ? 'after an aggregation. Use transformWithState'
      : undefined;
  }
}
