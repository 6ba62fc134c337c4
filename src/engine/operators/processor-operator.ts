import { keyStructOf } from '../../job/key-spec.js';
import type { ProcessorNode } from '../../job/plan.js';
import { fromKeyId } from '../../schema/keys/keys.js';
import { readTimeColumn } from '../../schema/rows/columns.js';
import { keyText } from '../../schema/show/phrases.js';
import { hasCollection } from '../../schema/types/data-type.js';
import { checkAvroType } from '../../state/evolution/avro.js';
import type { BatchRecord } from '../../state/history/history.js';
import type { VariableKind } from '../../state/variables/variable.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isArray } from '../../support/value-kinds.js';
import { ProcessorRunner } from '../calls/processor-runner.js';
import { CallingOperator } from './calling-operator.js';
import type { ChangeCounts, Hindsight, OperatorOutput } from './operator.js';

const TIMER_NAMES = {
  ProcessingTime: '$procTimers_keyToTimestamp',
  EventTime: '$eventTimers_keyToTimestamp',
};

/** `transformWithState`, for rows and for frames. */
export class ProcessorOperator extends CallingOperator<ProcessorNode> {
  private readonly driver = this.newRunner();
  override readonly usesFrames = this.driver.processor.usesFrames === true;
  readonly name = this.usesFrames ? 'transformWithStateInPandasExec' : 'transformWithStateInPySparkExec';
  readonly passesWatermark = this.timeMode !== 'ProcessingTime';
  readonly followsWatermark = this.timeMode === 'ProcessingTime' || this.node.outputMode !== 'Complete';

  check(): void {
    if (this.state.encoding === 'avro') checkAvroType('The grouping key', keyStructOf(this.node.key));
  }

  override start(): void {
    super.start(this.driver);
  }

  override run(rows: readonly unknown[], earliest: number): OperatorOutput {
    const output = super.run(rows, earliest);
    const column = this.node.outputTimeColumn;
    if (column !== undefined) for (const emitted of output.partitions) this.checkOutputTimes(emitted, column);
    return output;
  }

  override get fixedOptions(): Record<string, string> {
    return { timeMode: this.timeMode, outputMode: this.node.outputMode };
  }

  override get properties(): string {
    const { timeMode } = this;
    const stateVariables = this.declared.map((name): object => {
      const { kind, ttlMs } = this.store.variables.get(name)!.definition;
      return { stateName: name, stateVariableType: kind, ttlEnabled: ttlMs > 0 };
    });
    if (timeMode !== 'None')
      stateVariables.push({
        stateName: TIMER_NAMES[timeMode],
        stateVariableType: 'TimerState',
        ttlEnabled: false,
      });
    const { outputMode } = this.node;
    return JSON.stringify({
      timeMode: timeMode === 'None' ? 'NoTime' : timeMode,
      outputMode,
      stateVariables,
    });
  }

  metrics(counts: ChangeCounts, { variables, summary }: BatchRecord): Record<string, number> {
    const { operatorId } = this.store;
    const { partitions } = this.grouping;
    const definitions = this.declared.map((name) => variables[operatorId]!.get(name)!.definition);
    const countOf = (kind: VariableKind, hasTtl: boolean): number =>
      partitions * definitions.filter((each) => each.kind === kind && each.ttlMs > 0 === hasTtl).length;
    return {
      numValueStateVars: countOf('ValueState', false),
      numListStateVars: countOf('ListState', false),
      numMapStateVars: countOf('MapState', false),
      numValueStateWithTTLVars: countOf('ValueState', true),
      numListStateWithTTLVars: countOf('ListState', true),
      numMapStateWithTTLVars: countOf('MapState', true),
      numDeletedStateVars: partitions * summary!.operators[operatorId]!.droppedVariableCount,
      numRegisteredTimers: counts.registeredTimers,
      numDeletedTimers: counts.deletedTimers,
      numExpiredTimers: counts.firedTimers,
      numValuesRemovedDueToTTLExpiry: counts.expired,
    };
  }

  remarks(hindsight: Hindsight): string[] {
    return [...this.splitKeys(hindsight), ...this.collectionKeys(hindsight)].map(
      (text) => `Known Spark bug: ${text}`,
    );
  }

  protected newRunner(): ProcessorRunner {
    return new ProcessorRunner(this.node.processor(), this.context);
  }

  private checkOutputTimes(output: readonly unknown[], column: string): void {
    for (const row of output) {
      const time = readTimeColumn('eventTimeColumnName', row, column);
      if (time === null || !this.isLate(time)) continue;
      throw new TwsError(
        'EMITTING_ROWS_OLDER_THAN_WATERMARK_NOT_ALLOWED',
        `The output row ${showValue(row)} has the time ${time} in column ${showValue(column)}, but rows at or before ` +
          `the watermark ${this.lateWatermark} are late for the next operator. Give it a later time, or leave out eventTimeColumnName.`,
      );
    }
  }

  private splitKeys(hindsight: Hindsight): string[] {
    const { initialState, maxRecordsPerBatch } = this.node;
    if (this.driver.processor.usesFrames || initialState.length === 0) return [];
    return hindsight
      .calls(
        (call, { id, summary }) =>
          id === 0 &&
          call.kind === 'rows' &&
          call.rowsInCount > 1 &&
          summary!.operators[this.store.operatorId]!.inputRowCount + initialState.length > maxRecordsPerBatch,
      )
      .slice(0, 1)
      .map(
        ([{ key }]) =>
          `batch 0 has initial state and more than ${maxRecordsPerBatch} rows, so PySpark may split the rows of a key, such as ${keyText(key)}, over several calls.`,
      );
  }

  private collectionKeys(hindsight: Hindsight): string[] {
    const hasOne =
      this.node.key.types?.some(hasCollection) ??
      hindsight.calls(({ key }) => this.grouping.columnsOf(fromKeyId(key)).some(isArray)).length > 0;
    return hasOne
      ? [
          "PySpark's worker crashes on an array or a map in a grouping column. Group by its parts, or by a string.",
        ]
      : [];
  }
}
