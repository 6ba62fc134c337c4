// Turns a plan into functions, each of which gives the rows that leave one node in the running batch.
import {
  hasColumn,
  type PlanNode,
  type SourceNode,
  type StepNode,
  type UnionNode,
  type WatermarkNode,
} from '../job/plan.js';
import type { KeyId } from '../schema/keys/keys.js';
import { eventTimeReader } from '../schema/rows/columns.js';
import { RowChecker } from '../schema/rows/row-checker.js';
import type { EmptiedStep, OperatorSummary } from '../state/history/history.js';
import { NONE } from '../support/appended.js';
import { showValue } from '../support/show-value.js';
import { countRows, rowsIn, type Flow, type Partitions } from './flow.js';
import { createOperator } from './operators/create-operator.js';
import type { Operator, Setting } from './operators/operator.js';
import { secondWatermark, type Watermarks, type WatermarkStep } from './watermarks.js';

/** The rows of a batch, by the name of their source. */
export type BatchRows = ReadonlyMap<string | undefined, readonly unknown[]>;

/** Lets the property checks and the picture follow rows. Each row has an origin, which steps without state pass on. */
export interface Probe {
  /** Gives the origins of a source's rows. Without it, each row is its own. */
  onSource?(name: string | undefined, rows: readonly unknown[]): readonly unknown[];
  onWatermark?(step: WatermarkStep, flow: Flow): void;
  /** May give other rows in place of an operator's input. */
  onInput(operator: Operator, rows: readonly unknown[], origins: readonly unknown[]): readonly unknown[];
  /** Gives the origin of a row that the operator has emitted. */
  onEmit(operator: Operator, key: KeyId, row: unknown): unknown;
  onOutput(rows: readonly unknown[], origins: readonly unknown[]): void;
}

/** A caller that makes the rows itself, as the command does. Unlike a probe, it costs next to nothing for each row. */
export interface Feeder {
  /** Whether a source's rows are what a check would make of them, and the query's to keep. */
  hasChecked(source: SourceNode): boolean;
  /** Each row of `after` was made from the row of `before` at its index. */
  onRebuilt(before: readonly unknown[], after: readonly unknown[]): void;
  /** The rows that an operator has dropped altogether. */
  onLateRows(rows: readonly unknown[]): void;
}

export interface RunningBatch {
  readonly rows: BatchRows;
  readonly probe: Probe | undefined;
  readonly feeder: Feeder | undefined;
  inputRowCount: number;
  readonly operators: OperatorSummary[];
  emptiedStep: EmptiedStep | undefined;
}

export interface Stage {
  pull(batch: RunningBatch): Flow;
  /** Whether the watermark reaches what comes after it. */
  readonly hasWatermark: boolean;
}

/** An operator, with those whose rows reach it. */
export interface PlacedOperator {
  readonly operator: Operator;
  readonly earlier: readonly Operator[];
}

type IsRead = Setting['isReadLater'];

export class StageBuilder {
  /** By id, so the one nearest the sink comes first. */
  readonly operators: Operator[] = [];
  readonly inRunningOrder: PlacedOperator[] = [];

  constructor(
    private readonly setting: Omit<Setting, 'isReadLater'>,
    private readonly watermarks: Watermarks,
  ) {}

  build(node: PlanNode, isReadLater: IsRead = () => true): Stage {
    const isRead: IsRead = (column) =>
      hasColumn(node.readColumns, column) || (hasColumn(node.keptColumns, column) && isReadLater(column));
    const input = (index = 0): Stage => this.build(node.inputs[index]!, isRead);
    switch (node.kind) {
      case 'source':
        return sourceStage(node);
      case 'step':
        return stepStage(node, input());
      case 'union':
        return unionStage(node, input(0), input(1));
      case 'watermark':
        return this.watermarkStage(node, input);
      default:
        return this.operatorStage(createOperator(node, { ...this.setting, isReadLater }), input);
    }
  }

  private watermarkStage(node: WatermarkNode, buildInput: () => Stage): Stage {
    const { watermarks, operators } = this;
    const timeOf = eventTimeReader(node.column, node.shape.type !== undefined);
    const step = { node, timeOf, isRedefinition: false };
    const [index, operatorCount] = [watermarks.steps.push(step) - 1, operators.length];
    const input = buildInput();
    step.isRedefinition = input.hasWatermark;
    // Spark fails only once the watermark moves. Without an operator to hold rows back, it is sure to.
    if (step.isRedefinition && operators.length === operatorCount) throw secondWatermark(node);
    return {
      pull(batch) {
        const flow = watermarks.observe(index, input.pull(batch));
        batch.probe?.onWatermark?.(step, flow);
        return flow;
      },
      hasWatermark: true,
    };
  }

  private operatorStage(operator: Operator, buildInput: () => Stage): Stage {
    const id = this.operators.push(operator) - 1;
    const input = buildInput();
    operator.hasWatermark = input.hasWatermark;
    this.inRunningOrder.push({ operator, earlier: this.operators.slice(id + 1) });
    return {
      pull: (batch) => runOperator(operator, input.pull(batch), batch),
      hasWatermark: input.hasWatermark && operator.passesWatermark,
    };
  }
}

function sourceStage(node: SourceNode): Stage {
  const { name, schemaName, shape } = node;
  const checker = RowChecker.optional(schemaName, shape.type);
  const place = name === undefined ? 'the batch' : `source ${showValue(name)}`;
  return {
    pull(batch) {
      const given = batch.rows.get(name) ?? NONE;
      batch.inputRowCount += given.length;
      const needsCheck = checker && !batch.feeder?.hasChecked(node);
      const rows = needsCheck ? checker.copyAll(given, (index) => `Row ${index} of ${place}`) : given;
      batch.feeder?.onRebuilt(given, rows);
      const origins = batch.probe && [batch.probe.onSource?.(name, given) ?? given];
      return { partitions: [rows], earliest: -Infinity, origins };
    },
    hasWatermark: false,
  };
}

function rebuild(partitions: Partitions, apply: StepNode['apply'], feeder: Feeder | undefined): Partitions {
  return partitions.map((before) => {
    const after = apply(before);
    if (after.length === before.length) feeder?.onRebuilt(before, after);
    return after;
  });
}

function stepStage({ apply, method }: StepNode, input: Stage): Stage {
  const run = ({ partitions, earliest, origins }: Flow, batch: RunningBatch): Flow => {
    // That flatMap gives as many rows as it took does not say which came from which.
    const feeder = method === 'flatMap' ? undefined : batch.feeder;
    if (!origins) return { partitions: rebuild(partitions, apply, feeder), earliest };
    // Loops, since flat() and flatMap() are slow and a search comes here for every batch.
    const results = partitions.map((): unknown[] => []);
    const resultOrigins = partitions.map((): unknown[] => []);
    partitions.forEach((rows, at) =>
      rows.forEach((row, index) => {
        for (const result of apply([row])) {
          results[at]!.push(result);
          resultOrigins[at]!.push(origins[at]![index]);
        }
      }),
    );
    return { partitions: results, earliest, origins: resultOrigins };
  };
  return {
    pull(batch) {
      const given = input.pull(batch);
      const [rowCount, flow] = [countRows(given.partitions), run(given, batch)];
      if (rowCount > 0 && countRows(flow.partitions) === 0) batch.emptiedStep = { method, rowCount };
      return flow;
    },
    hasWatermark: input.hasWatermark,
  };
}

function unionStage({ conform }: UnionNode, first: Stage, second: Stage): Stage {
  return {
    pull(batch) {
      const [left, right] = [first.pull(batch), second.pull(batch)];
      return {
        partitions: rebuild([...left.partitions, ...right.partitions], conform, batch.feeder),
        // The two sides may keep event time in different columns.
        earliest: -Infinity,
        origins: left.origins && [...left.origins, ...right.origins!],
      };
    },
    hasWatermark: first.hasWatermark || second.hasWatermark,
  };
}

function runOperator(operator: Operator, input: Flow, { probe, feeder, operators }: RunningBatch): Flow {
  const { store } = operator;
  const { callLog } = store.query;
  const firstCall = callLog.calls.length;
  callLog.operatorId = store.operatorId;
  const given = rowsIn(input.partitions);
  const rows = probe ? probe.onInput(operator, given, rowsIn(input.origins!)) : given;
  const lateRows = (): unknown[] => rows.filter((row) => operator.lateTimeOf(row) !== undefined);
  // The user's code may change its rows. Spark's own operators do not, so theirs are searched only if some were late.
  const looksFirst =
    feeder && !operator.isBuiltIn && operator.dropsLateRows && input.earliest <= operator.lateWatermark;
  const found = looksFirst ? lateRows() : undefined;
  const { partitions, lateRowCount, droppedVariableCount = 0 } = operator.run(rows, input.earliest);
  if (lateRowCount > 0) feeder?.onLateRows(found ?? lateRows());

  let stateRowCount = 0;
  for (const { table } of store.variables.values()) stateRowCount += table.size;
  const outputRowCount = countRows(partitions);
  operators[store.operatorId] = {
    inputRowCount: rows.length,
    lateRowCount,
    outputRowCount,
    stateRowCount,
    droppedVariableCount,
  };
  return {
    partitions,
    earliest: -Infinity,
    origins: probe && originsOf(operator, partitions, firstCall, probe),
  };
}

/** Rows leave an operator in the order of its calls. */
function originsOf(operator: Operator, partitions: Partitions, firstCall: number, probe: Probe): Partitions {
  const keys: KeyId[] = [];
  for (const { key, rowsOutCount } of operator.store.query.callLog.calls.slice(firstCall))
    for (let count = 0; count < rowsOutCount; count++) keys.push(key);
  let next = 0;
  return partitions.map((rows) => rows.map((row) => probe.onEmit(operator, keys[next++] as KeyId, row)));
}
