// A query as plain data: a tree from its sink back to its sources. Two copies of this package can share one.
import type { AnyType, StructType } from '../schema/types/data-type.js';
import type { GroupState, GroupStateTimeout } from './groups/group-state.js';
import type { InitialPair } from './initial-state.js';
import type { KeySpec } from './key-spec.js';
import type { OutputMode, TimeMode } from './modes.js';
import type { AnyProcessor } from './processors/pandas-stateful-processor.js';
import type { Aggregate } from './query/aggregates.js';

/** A column that Spark has marked as event time. Late rows are known by it. */
export interface EventTime {
  readonly column: string;
  readonly delayMs: number;
}

/** What is known of the rows that leave a node. */
export interface Shape {
  /** Only a short form can lack it. */
  readonly type: StructType | undefined;
  readonly eventTimes: readonly EventTime[];
  /** The step that left the rows without an event-time column, if they had one before. */
  readonly lostEventTimeAt?: string;
  /** Whether the column `window` is one that `window()` made. */
  readonly hasWindow?: boolean;
}

interface NodeOf<Kind> {
  readonly kind: Kind;
  /** The call that made it, as messages name it. */
  readonly method: string;
  readonly inputs: readonly PlanNode[];
  readonly shape: Shape;
  /** The columns of its input that it passes on untouched, and those that it looks at. */
  readonly keptColumns: readonly string[] | 'all';
  readonly readColumns: readonly string[] | 'all';
  /** The function that the user gave it, as it was given. The property checks read its text. */
  readonly userFunction?: unknown;
}

export interface SourceNode extends NodeOf<'source'> {
  readonly name: string | undefined;
  /** What messages call its schema. */
  readonly schemaName: string;
}

export interface WatermarkNode extends NodeOf<'watermark'>, EventTime {}

export interface UnionNode extends NodeOf<'union'> {
  /** Gives the rows of either input its own order and types of columns. */
  readonly conform: (rows: readonly unknown[]) => readonly unknown[];
}

/** A step without state. */
export interface StepNode extends NodeOf<'step'> {
  readonly apply: (rows: readonly unknown[]) => readonly unknown[];
}

export interface OperatorNodeOf<Kind> extends NodeOf<Kind> {
  readonly key: KeySpec;
}

/** An operator that calls the user's code. */
export interface CallingNodeOf<Kind> extends OperatorNodeOf<Kind> {
  readonly timeMode: TimeMode;
  /** Its own, which is apart from the query's. */
  readonly outputMode: OutputMode;
  readonly initialState: readonly InitialPair[];
  readonly maxRecordsPerBatch: number;
}

export interface ProcessorNode extends CallingNodeOf<'processor'> {
  readonly processor: () => AnyProcessor;
  readonly outputTimeColumn: string | undefined;
}

export interface GroupFunction {
  readonly func: (key: unknown, input: Iterable<unknown>, state: GroupState) => unknown;
  readonly usesFrames: boolean;
  readonly stateType: AnyType;
  readonly timeoutConf: GroupStateTimeout;
  /** Whether a key that has initial state and no rows is stored without a call. */
  readonly skipsInitialKeys: boolean;
}

export interface GroupFunctionNode extends CallingNodeOf<'groupFunction'>, GroupFunction {}

export interface DedupeNode extends OperatorNodeOf<'dedupe'> {
  readonly isWithinWatermark: boolean;
}

export interface WindowSpec {
  readonly column: string;
  readonly lengthMs: number;
  readonly slideMs: number;
}

/** Its `key` is the window, if it has one, and then the columns of `groupKey`. */
export interface AggregateNode extends OperatorNodeOf<'aggregate'> {
  readonly groupKey: KeySpec;
  readonly window: WindowSpec | undefined;
  readonly aggregates: ReadonlyMap<string, Aggregate>;
}

export type OperatorNode = ProcessorNode | GroupFunctionNode | DedupeNode | AggregateNode;

export type PlanNode = SourceNode | WatermarkNode | UnionNode | StepNode | OperatorNode;

export interface Plan {
  readonly root: PlanNode;
  readonly outputMode: OutputMode;
}

export function sourceNode(type: StructType | undefined, schemaName: string, name?: string): SourceNode {
  const shape = { type, eventTimes: [] };
  return {
    kind: 'source',
    method: 'readStream',
    inputs: [],
    shape,
    keptColumns: 'all',
    readColumns: [],
    name,
    schemaName,
  };
}

export const hasColumn = (columns: readonly string[] | 'all', column: string): boolean =>
  columns === 'all' || columns.includes(column);

/** Each node comes before its inputs, which is the order of Spark's operator ids. One that is used twice comes twice. */
export function nodesOf(node: PlanNode): PlanNode[] {
  return [node, ...node.inputs.flatMap(nodesOf)];
}

/** One for each name. */
export function sourcesOf(node: PlanNode): SourceNode[] {
  const sources = nodesOf(node).filter((each) => each.kind === 'source');
  return [...new Map(sources.map((source) => [source.name, source])).values()];
}
