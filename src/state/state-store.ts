import { describe, listNames } from '../errors/describe.js';
import { TwsError } from '../errors/tws-error.js';
import { ChangeLog, type Change } from './change-log.js';
import { ListVariable } from './list-variable.js';
import { MapVariable } from './map-variable.js';
import { Table } from './table.js';
import { Timers } from './timers.js';
import { ValueVariable } from './value-variable.js';
import type { Definition, StoreContext, VariableKind } from './variable.js';

export interface VariableOfKind {
  ValueState: ValueVariable;
  ListState: ListVariable;
  MapState: MapVariable;
}

export type AnyVariable = VariableOfKind[VariableKind];

const CLASSES = { ValueState: ValueVariable, ListState: ListVariable, MapState: MapVariable };

/** All that a failed call must leave as it was: variables, timers and clocks. */
export class StateStore implements StoreContext {
  readonly log = new ChangeLog();
  readonly timers = new Timers(this.log);
  /** Replaced, never changed, so that holding on to it is a snapshot. */
  variables: ReadonlyMap<string, AnyVariable> = new Map();
  processingTime = 0;
  watermark = 0;
  private inTransaction = false;

  /** Runs `work` wholly or not at all, and returns what it wrote. */
  transaction(operation: string, work: () => void): Change[] {
    if (this.inTransaction) {
      throw new TwsError(
        'REENTRANT_CALL',
        `${operation}() was called from inside another call to the same tester. Call it after that one returns.`,
      );
    }
    const { variables, processingTime, watermark } = this;
    this.inTransaction = true;
    try {
      work();
      return this.log.take();
    } catch (error) {
      this.log.undo();
      Object.assign(this, { variables, processingTime, watermark });
      throw error;
    } finally {
      this.inTransaction = false;
    }
  }

  declare<Kind extends VariableKind>(definition: Definition & { kind: Kind }): VariableOfKind[Kind] {
    const variable = new CLASSES[definition.kind](definition, this, new Table<never>());
    this.variables = new Map(this.variables).set(definition.name, variable);
    return variable as VariableOfKind[Kind];
  }

  drop(name: string): void {
    this.variables = new Map([...this.variables].filter(([other]) => other !== name));
  }

  removeExpired(): void {
    for (const variable of this.variables.values()) variable.removeExpired();
  }

  variable<Kind extends VariableKind = VariableKind>(
    operation: string,
    name: string,
    kind?: Kind,
  ): VariableOfKind[Kind] {
    const variable = this.variables.get(name);
    if (!variable) {
      throw new TwsError(
        'STATE_NOT_EXISTS',
        `${operation}(): there is no state variable ${describe(name)}. Known variables: ${listNames(this.variables.keys())}.`,
      );
    }
    const actual = variable.definition.kind;
    if (kind === undefined || kind === actual) return variable as VariableOfKind[Kind];
    throw new TwsError(
      'WRONG_STATE_KIND',
      `${operation}(): ${describe(name)} is a ${actual}. Use ${operation.replace(kind, actual)}().`,
    );
  }
}
