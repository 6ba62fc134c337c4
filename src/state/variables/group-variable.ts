import type { Codec, Stored } from '../../schema/codecs/codec.js';
import type { KeyId } from '../../schema/keys/keys.js';
import { StructType, type AnyType } from '../../schema/types/data-type.js';
import { asNullable } from '../../schema/types/rebuild-type.js';
import { asStruct } from '../evolution/schema-change.js';
import type { StateStore } from '../state-store.js';
import type { Cause } from '../storage/change-log.js';
import { ValueVariable } from './value-variable.js';
import type { Definition } from './variable.js';

type GroupRow = readonly [value: Stored, deadline?: number];

const NO_DEADLINE = -1;

/**
 * A group function's state. Its row has Spark's layout, a value beside a deadline, so the state reader,
 * progress and checkpoints need no special case. Each deadline is also a timer, which is how it is found.
 */
export class GroupVariable extends ValueVariable {
  private readonly stateCodec: Codec;
  private readonly isBare: boolean;

  private constructor(
    rows: ValueVariable,
    store: StateStore,
    stateType: AnyType,
    private readonly hasTimeouts: boolean,
  ) {
    super(rows.definition, store.query, rows.table, rows.earlierTypes);
    this.stateCodec = this.codecOf(stateType);
    this.isBare = stateType.kind !== 'struct';
  }

  static declare(store: StateStore, stateType: AnyType, hasTimeouts: boolean): GroupVariable {
    const known = store.variables.get('state');
    if (known instanceof GroupVariable) return known;
    // Spark forgets `not null` here, so a restart may add or remove it.
    const value = new StructType().add('groupState', asNullable(asStruct(stateType)));
    const valueType = hasTimeouts ? value.add('timeoutTimestamp', 'long') : value;
    const definition = {
      name: 'state',
      kind: 'ValueState',
      valueType,
      ttlMs: 0,
      isDropped: false,
    } satisfies Definition;
    const variable = new GroupVariable(store.declare(definition), store, stateType, hasTimeouts);
    store.put(variable);
    return variable;
  }

  /** The key's value in its stored form. A key can have a deadline and no value. */
  held(key: KeyId): Stored | undefined {
    return this.heldIn(this.rowOf(key));
  }

  valueIn(key: KeyId, row: Stored | undefined): unknown {
    const held = this.heldIn(row as GroupRow | undefined);
    return held === undefined ? undefined : this.decodeState(key, held);
  }

  deadline(key: KeyId): number | undefined {
    const deadline = this.rowOf(key)?.[1];
    return deadline === NO_DEADLINE ? undefined : deadline;
  }

  encodeState(method: string, key: KeyId, value: unknown): Stored {
    return this.encode(method, key, value, 'the value', this.stateCodec);
  }

  decodeState(key: KeyId, held: Stored): unknown {
    return this.decode('get', key, held, this.stateCodec);
  }

  /** Writes the row. The caller keeps the timer in step with `deadline`. */
  save(cause: Cause, key: KeyId, held: Stored | undefined, deadline: number | undefined): void {
    const value = held === undefined ? null : this.isBare ? [held] : held;
    this.store.log.write(
      this.table,
      cause,
      key,
      undefined,
      this.hasTimeouts ? [value, deadline ?? NO_DEADLINE] : [value],
    );
  }

  override exists(key: KeyId): boolean {
    return this.held(key) !== undefined;
  }

  override get(key: KeyId): unknown {
    return this.valueIn(key, this.rowOf(key) as Stored | undefined);
  }

  override update(key: KeyId, value: unknown, method: string): void {
    this.save('update', key, this.encodeState(method, key, value), this.deadline(key));
  }

  /** Like clearing any other variable, it leaves the timer alone. */
  override clear(key: KeyId): void {
    const deadline = this.deadline(key);
    if (deadline === undefined) this.removeRow(key);
    else this.save('update', key, undefined, deadline);
  }

  removeRow(key: KeyId): void {
    super.clear(key);
  }

  private heldIn(row: GroupRow | undefined): Stored | undefined {
    const value = row?.[0] ?? undefined;
    return this.isBare && value !== undefined ? (value as Stored[])[0] : value;
  }

  private rowOf(key: KeyId): GroupRow | undefined {
    return this.table.cells.get(key) as GroupRow | undefined;
  }
}
