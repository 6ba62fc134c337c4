import type { CallContext } from '../../engine/calls/call-context.js';
import type { Runner } from '../../engine/calls/runner.js';
import { Grouping } from '../../engine/grouping.js';
import { Framing } from '../../engine/io/framing.js';
import { OutputReader } from '../../engine/io/output-reader.js';
import type { InitialPair } from '../../job/initial-state.js';
import { readKeySpec } from '../../job/key-spec.js';
import { nodesOf, type GroupFunctionNode, type ProcessorNode } from '../../job/plan.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import type { Stored } from '../../schema/codecs/codec.js';
import { toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { fromPortable, toPortable } from '../../schema/keys/portable.js';
import { RowChecker } from '../../schema/rows/row-checker.js';
import { StructType } from '../../schema/types/data-type.js';
import type { TypeJson } from '../../schema/types/type-json.js';
import type { StateEncoding } from '../../state/evolution/schema-change.js';
import type { StateStore } from '../../state/state-store.js';
import { Expiring } from '../../state/storage/table.js';
import type { Timer } from '../../state/storage/timers.js';
import { fromWire, toWire, type Wire } from '../wire.js';
import { IncomingRows } from './incoming-rows.js';

export interface TaskSettings {
  /** The columns of the DataFrame. */
  readonly rowType: TypeJson;
  /** The columns that put a key's rows in order. With them, each row comes as [those columns, the row]. */
  readonly orderType: TypeJson | null;
  readonly encoding: StateEncoding;
  readonly queryId: string;
  readonly runId: string;
  readonly batchId: number;
  /** Whether the host can send state along with a call, where that is cheaper than being asked for it. */
  readonly sendsAhead?: boolean;
}

export type Clocks = readonly [processingTime: number, watermark: number];

/** A row as JSON text, and its event time if the job names a column for that. */
export type OutputRow = readonly [text: string, time: Stored];

/** One operator in one partition of one batch: what a processor and a group function both need. */
export abstract class Task {
  protected abstract readonly runner: Runner;
  protected readonly context: CallContext;
  private readonly rowType: StructType;
  private readonly grouping: Grouping;
  protected readonly incoming: IncomingRows;
  private initial: InitialPair[][] | undefined;

  constructor(
    private readonly node: ProcessorNode | GroupFunctionNode,
    protected readonly store: StateStore,
    { rowType, orderType, queryId, runId, batchId }: TaskSettings,
  ) {
    const { inputs, key } = node;
    const hasWatermark = nodesOf(node).some(({ kind }) => kind === 'watermark');
    this.rowType = inputs[0]!.shape.type ?? StructType.fromJson(rowType);
    this.grouping = new Grouping(
      readKeySpec(key.isComposite ? key.columns : key.columns[0], this.rowType),
      1,
    );
    this.incoming = new IncomingRows(this.rowType, orderType ? StructType.fromJson(orderType) : undefined);
    store.inputColumns = this.rowType.fieldNames();
    this.context = {
      store,
      timeMode: node.timeMode,
      info: { getQueryId: () => queryId, getRunId: () => runId, getBatchId: () => batchId },
      framing: new Framing(store, node.maxRecordsPerBatch),
      outputReader: new OutputReader(RowChecker.optional('outputStructType', node.shape.type)),
      watermark: () => (hasWatermark ? store.query.watermark : 0),
      drop: (name) => store.drop(name),
    };
  }

  init(): void {
    this.runner.init();
  }

  /** For each key that has initial state, its columns and what Spark can hold of that state. Both are JSON text. */
  initialKeys(): [key: string, value: string | null][] {
    const { columns, types } = this.grouping.spec;
    this.runner.checkInitialState(this.initialPairs.flat());
    return this.initialPairs.map(([pair]) => {
      const values = this.grouping.columnsOf(fromPortable(pair!.key));
      const wires = types!.map((type, index) =>
        values[index] === null ? null : toWire(type, codecFor(type).encode(values[index])),
      );
      const key = Object.fromEntries(columns.map((column, index) => [column, wires[index]]));
      return [JSON.stringify(key), this.initialValueOf(pair!)];
    });
  }

  /** Keeps rows for the next call. A large key comes in several parts. */
  addRows(wires: readonly Wire[]): void {
    this.incoming.add(wires);
  }

  close(): void {
    this.runner.close();
  }

  protected abstract initialValueOf(pair: InitialPair): string | null;

  /** The pairs of each key. */
  protected get initialPairs(): InitialPair[][] {
    if (this.initial) return this.initial;
    const byKey = new Map<KeyId, InitialPair[]>();
    for (const pair of this.node.initialState) {
      const key = this.grouping.normalize(fromPortable(pair.key));
      const id = toKeyId(key);
      if (!byKey.has(id)) byKey.set(id, []);
      byKey.get(id)!.push({ id, key: toPortable(key), state: pair.state });
    }
    return (this.initial = [...byKey.values()]);
  }

  /** As in the tester, a call with rows is given the key as its first row has it. */
  protected keyOf(rows: readonly unknown[], columns: readonly Wire[]): unknown {
    if (rows.length > 0) return this.grouping.keyOfRow(rows[0]);
    const values = this.grouping.spec.types!.map((type, index) =>
      columns[index] === null ? null : codecFor(type).decode(fromWire(type, columns[index])),
    );
    return this.grouping.fromColumns(values);
  }

  protected timerOf(key: unknown, expiry: number): Timer {
    return new Expiring(toKeyId(key), expiry, toPortable(key), expiry);
  }

  protected call([processingTime, watermark]: Clocks, work: (output: unknown[]) => void): OutputRow[] {
    const { query } = this.store;
    const { node } = this;
    const outputType = node.shape.type!;
    const outputTimeColumn = node.kind === 'processor' ? node.outputTimeColumn : undefined;
    query.processingTime = processingTime;
    query.watermark = watermark;
    const output: unknown[] = [];
    work(output);
    // Nobody asks for a timeline here.
    query.callLog.forget();
    return output.map((row) => {
      const wire = toWire(outputType, codecFor(outputType).encode(row)) as Record<string, Stored>;
      return [JSON.stringify(wire), outputTimeColumn === undefined ? null : wire[outputTimeColumn]!];
    });
  }
}
