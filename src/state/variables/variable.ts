import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import { explainMismatch, type Codec, type Stored } from '../../schema/codecs/codec.js';
import type { AnyType } from '../../schema/types/data-type.js';
import { fromKeyId, type KeyId } from '../../schema/keys/keys.js';
import { avroCodec } from '../evolution/avro.js';
import type { ChangeLog } from '../storage/change-log.js';
import { withOrderedMaps } from './ordered-maps.js';
import type { StateEncoding } from '../evolution/schema-change.js';
import { Expiring, type Cell, type Table } from '../storage/table.js';

export type VariableKind = 'ValueState' | 'ListState' | 'MapState';

export interface Definition {
  readonly name: string;
  readonly kind: VariableKind;
  readonly valueType: AnyType;
  /** The type of a map's keys. */
  readonly mapKeyType?: AnyType;
  /** 0 for none. */
  readonly ttlMs: number;
  /** True from deleteIfExists until it is declared again. */
  readonly isDropped: boolean;
}

/** A value that was written under an earlier schema. Spark keeps its bytes, so a field that comes back is read again. */
export class Evolved {
  constructor(
    readonly value: Stored,
    readonly original: Stored,
    /** The index of the original's type among the variable's earlier types. */
    readonly version: number,
  ) {}
}

export type Held = Stored | Evolved;

export function storedOf(held: Held): Stored {
  return held instanceof Evolved ? held.value : held;
}

/** What an error is about: words, or the index of a list's element. */
type Subject = string | number;

const subjectText = (subject: Subject): string =>
  typeof subject === 'number' ? `element ${subject}` : subject;

/** What a variable needs from its store. */
export interface StoreContext {
  readonly log: ChangeLog;
  readonly encoding: StateEncoding;
  readonly processingTime: number;
  reorder<Item>(items: IterableIterator<Item>): IterableIterator<Item>;
}

/** One state variable over all keys. Users' values are checked and copied here, on the way in and out. */
export abstract class Variable<Value> {
  protected readonly valueCodec: Codec;

  constructor(
    readonly definition: Definition,
    protected readonly store: StoreContext,
    readonly table: Table<Value>,
    readonly earlierTypes: readonly AnyType[],
  ) {
    this.valueCodec = this.codecOf(definition.valueType);
  }

  abstract exists(key: KeyId): boolean;

  /** A copy of all that a key has: a value, an array or a Map. */
  abstract peek(key: KeyId): unknown;

  clear(key: KeyId): void {
    this.store.log.write(this.table, 'delete', key, undefined);
  }

  /** Reads already hide what has expired; this frees it. */
  removeExpired(): void {
    for (const { key, entry } of this.table.dueAt(this.store.processingTime)) {
      this.store.log.write(this.table, 'expire', key, entry);
    }
  }

  /** The start of an error message. */
  operation(method: string, key: KeyId): string {
    return `${method}() on state ${showValue(this.definition.name)} for key ${showValue(fromKeyId(key))}`;
  }

  protected codecOf(type: AnyType): Codec {
    return withOrderedMaps(type, this.store.encoding === 'avro' ? avroCodec(type) : codecFor(type));
  }

  protected withTtl(key: KeyId, entry: KeyId | undefined, value: Stored): Cell<Held> {
    const { ttlMs } = this.definition;
    return ttlMs === 0 ? value : new Expiring(key, entry, value, this.store.processingTime + ttlMs);
  }

  protected encode(
    method: string,
    key: KeyId,
    value: unknown,
    subject: Subject = 'the value',
    codec = this.valueCodec,
  ): Stored {
    if (value == null) throw this.nullValue(method, key, value, subject);
    try {
      return codec.encode(value);
    } catch (error) {
      throw explainMismatch(this.operation(method, key), error, subjectText(subject));
    }
  }

  protected nullValue(method: string, key: KeyId, value: unknown, subject: Subject): TwsError {
    return new TwsError(
      'ILLEGAL_STATE_STORE_VALUE.NULL_VALUE',
      `${this.operation(method, key)}: ${subjectText(subject)} is ${showValue(value)}, which state cannot hold. ` +
        'Clear or skip it, or keep it in a nullable field of a struct.',
    );
  }

  decode(method: string, key: KeyId, held: Held, codec = this.valueCodec): unknown {
    const stored = storedOf(held);
    try {
      // A schema change can leave a bare value null.
      return stored === null ? null : codec.decode(stored);
    } catch (error) {
      throw explainMismatch(this.operation(method, key), error, 'the stored value');
    }
  }
}
