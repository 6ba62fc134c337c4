import { listNames, showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { redeclare, type VariableData } from './evolution/redeclare.js';
import type { QueryState } from './query-state.js';
import { Table } from './storage/table.js';
import { Timers } from './storage/timers.js';
import { ListVariable } from './variables/list-variable.js';
import { MapVariable } from './variables/map-variable.js';
import { ValueVariable } from './variables/value-variable.js';
import type { Definition, VariableKind } from './variables/variable.js';

export interface VariableOfKind {
  ValueState: ValueVariable;
  ListState: ListVariable;
  MapState: MapVariable;
}

export type AnyVariable = VariableOfKind[VariableKind];

const CLASSES = { ValueState: ValueVariable, ListState: ListVariable, MapState: MapVariable };

export type Variables = ReadonlyMap<string, AnyVariable>;

/** What one operator holds: its variables and its timers. */
export class StateStore {
  readonly timers: Timers;
  /** Stores are numbered in the order in which they are made. */
  readonly operatorId: number;

  constructor(readonly query: QueryState) {
    this.timers = new Timers(query.log);
    this.operatorId = query.variables.length;
    query.variables = [...query.variables, new Map()];
    query.inputColumns = [...query.inputColumns, []];
  }

  get variables(): Variables {
    return this.query.variables[this.operatorId]!;
  }

  get inputColumns(): readonly string[] {
    return this.query.inputColumns[this.operatorId]!;
  }

  set inputColumns(columns: readonly string[]) {
    if (columns !== this.inputColumns)
      this.query.inputColumns = this.query.inputColumns.with(this.operatorId, columns);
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
      ? redeclare(this.query.encoding, known, definition)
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
    const variable = new CLASSES[definition.kind](
      definition,
      this.query,
      table as Table<never>,
      earlierTypes,
    );
    this.put(variable);
    return variable;
  }

  put(variable: AnyVariable): void {
    const variables = new Map(this.variables).set(variable.definition.name, variable);
    this.query.variables = this.query.variables.with(this.operatorId, variables);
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
