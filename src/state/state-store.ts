import { showValue, listNames } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { CallLog, type Call } from './history/call-log.js';
import { ChangeLog } from './storage/change-log.js';
import { History, type BatchSummary } from './history/history.js';
import { ListVariable } from './variables/list-variable.js';
import { MapVariable } from './variables/map-variable.js';
import { redeclare, type VariableData } from './evolution/redeclare.js';
import type { StateEncoding } from './evolution/schema-change.js';
import { Table } from './storage/table.js';
import { Timers } from './storage/timers.js';
import { ValueVariable } from './variables/value-variable.js';
import type { Definition, StoreContext, VariableKind } from './variables/variable.js';

export interface VariableOfKind {
  ValueState: ValueVariable;
  ListState: ListVariable;
  MapState: MapVariable;
}

export type AnyVariable = VariableOfKind[VariableKind];

const CLASSES = { ValueState: ValueVariable, ListState: ListVariable, MapState: MapVariable };

type Savepoint = { mark: number; calls: Call[]; callCount: number } & Pick<
  StateStore,
  'variables' | 'inputColumns' | 'processingTime' | 'watermark' | 'lateWatermark' | 'nextBatchId'
>;

/** All that a failed call must leave as it was: variables, timers, clocks and history. */
export class StateStore implements StoreContext {
  readonly log = new ChangeLog();
  readonly callLog = new CallLog(this.log);
  readonly timers: Timers = new Timers(this.log);
  readonly history: History;
  /** Replaced, never changed, so that holding on to it is a snapshot. */
  variables: ReadonlyMap<string, AnyVariable> = new Map();
  /** The columns that frames have had, so that an empty frame can keep them without a schema. */
  inputColumns: readonly string[] = [];
  processingTime = 0;
  /** The watermark for timers. */
  watermark = 0;
  /** The watermark for late rows, which in micro-batches is one batch behind. */
  lateWatermark = 0;
  nextBatchId = 0;
  /** Applied to a map's entries and to listTimers(). The property checks use it to try other orders. */
  reorder = <Item>(items: IterableIterator<Item>): IterableIterator<Item> => items;
  private running: string | undefined;

  constructor(
    historyLimit: number,
    readonly encoding: StateEncoding,
  ) {
    this.history = new History(historyLimit);
  }

  /** Runs `work` wholly or not at all, however many batches it ends. */
  transaction(method: string, work: () => void): void {
    const savepoint = this.begin(method);
    try {
      work();
    } catch (error) {
      this.rollBack(savepoint);
      throw error;
    }
    this.commit();
  }

  begin(method: string): Savepoint {
    this.requireIdle(method);
    this.running = method;
    const { variables, inputColumns, processingTime, watermark, lateWatermark, nextBatchId } = this;
    const { calls } = this.callLog;
    return {
      mark: this.log.length,
      calls,
      callCount: calls.length,
      variables,
      inputColumns,
      processingTime,
      watermark,
      lateWatermark,
      nextBatchId,
    };
  }

  commit(): void {
    this.history.trim();
    this.running = undefined;
  }

  rollBack({ mark, calls, callCount, ...fields }: Savepoint): void {
    this.log.putBack(this.history.retract(fields.nextBatchId).flatMap((record) => record.changes ?? []));
    this.log.undoTo(mark);
    this.callLog.calls = calls.slice(0, callCount);
    Object.assign(this, fields);
    this.running = undefined;
  }

  requireIdle(method: string): void {
    if (this.running === undefined) return;
    throw new TwsError(
      'REENTRANT_CALL',
      `${method}() was called while ${this.running}() of the same tester was running. Call it after that has returned, or been awaited.`,
    );
  }

  /** Moves the changes and calls since the last batch into the history. The watermarks are those that it used. */
  endBatch(
    watermark = this.watermark,
    lateWatermark = watermark,
    watermarkAfter = watermark,
    summary?: BatchSummary,
  ): void {
    const { variables, processingTime } = this;
    const previous = this.history.latest;
    this.history.add({
      id: this.nextBatchId++,
      clocksBefore: {
        processingTime: previous?.processingTime ?? 0,
        watermark: previous?.watermarkAfter ?? 0,
      },
      processingTime,
      watermark,
      lateWatermark,
      watermarkAfter,
      variables,
      changes: this.log.take(),
      calls: this.callLog.take(),
      summary,
    });
  }

  /** Every init declares its variables anew. One that is already here keeps its data. */
  declare<Kind extends VariableKind>(definition: Definition & { kind: Kind }): VariableOfKind[Kind] {
    const known = this.variables.get(definition.name);
    const isUnchanged =
      known &&
      (['kind', 'valueType', 'mapKeyType', 'ttlMs', 'isDropped'] as const).every(
        (part) => known.definition[part] === definition[part],
      );
    if (isUnchanged) return known as VariableOfKind[Kind];
    const data = known
      ? redeclare(this.encoding, known, definition)
      : { definition, table: new Table(), earlierTypes: [] };
    return this.install(data) as VariableOfKind[Kind];
  }

  /** Drops a variable's data. Like Spark, the store remembers its schema, and checks a later declaration. */
  drop(name: string): void {
    const known = this.variables.get(name);
    if (!known || known.definition.isDropped) return;
    this.install({
      definition: { ...known.definition, isDropped: true },
      table: new Table(),
      earlierTypes: known.earlierTypes,
    });
  }

  install({ definition, table, earlierTypes }: VariableData): AnyVariable {
    const variable = new CLASSES[definition.kind](definition, this, table as Table<never>, earlierTypes);
    this.put(variable);
    return variable;
  }

  put(variable: AnyVariable): void {
    this.variables = new Map(this.variables).set(variable.definition.name, variable);
  }

  variable<Kind extends VariableKind = VariableKind>(
    method: string,
    name: string,
    kind?: Kind,
  ): VariableOfKind[Kind] {
    const variable = this.variables.get(name);
    if (!variable) {
      throw new TwsError(
        'STATE_NOT_EXISTS',
        `${method}(): there is no state variable ${showValue(name)}. Known variables: ${listNames(this.variables.keys())}.`,
      );
    }
    const actual = variable.definition.kind;
    if (kind === undefined || kind === actual) return variable as VariableOfKind[Kind];
    throw new TwsError(
      'WRONG_STATE_KIND',
      `${method}(): ${showValue(name)} is a ${actual}. Use ${method.replace(kind, actual)}().`,
    );
  }

  /** Frees what has expired. As in Spark, a variable that is no longer declared is left alone. */
  removeExpired(declared: readonly string[]): void {
    for (const name of declared) this.variables.get(name)!.removeExpired();
  }
}
