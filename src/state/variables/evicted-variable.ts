import type { Stored } from '../../schema/codecs/codec.js';
import type { KeyId } from '../../schema/keys/keys.js';
import { Expiring, valueOf, type Cell } from '../storage/table.js';
import { ValueVariable } from './value-variable.js';
import type { Held, StoreContext } from './variable.js';

/** The event time at which a key's value ends, or Infinity. */
export type EndOf = (key: KeyId, value: Stored) => number;

/** The state of a dedupe or an aggregation. Its values end by the watermark, so the table's heap is in event time. */
export class EvictedVariable extends ValueVariable {
  constructor(
    { definition, table, earlierTypes }: ValueVariable,
    store: StoreContext,
    private readonly endOf: EndOf,
  ) {
    super(definition, store, table, earlierTypes);
    // A restart may have added the watermark, or taken it away.
    for (const [key, cell] of table.cells)
      table.swap(key, undefined, this.cellOf(key, valueOf(cell) as Stored));
  }

  held(key: KeyId): Stored | undefined {
    const cell = this.table.cells.get(key);
    return cell === undefined ? undefined : (valueOf(cell) as Stored);
  }

  /** `end` spares it the work, if the caller knows. */
  save(key: KeyId, value: Stored, end?: number): void {
    this.store.log.write(this.table, 'update', key, undefined, this.cellOf(key, value, end));
  }

  evict(key: KeyId): void {
    this.store.log.write(this.table, 'expire', key, undefined);
  }

  override exists(key: KeyId): boolean {
    return this.held(key) !== undefined;
  }

  override get(key: KeyId): unknown {
    const held = this.held(key);
    return held === undefined ? undefined : this.decode('get', key, held);
  }

  override update(key: KeyId, value: unknown, method: string): void {
    this.save(key, this.encode(method, key, value));
  }

  private cellOf(key: KeyId, value: Stored, end = this.endOf(key, value)): Cell<Held> {
    return end === Infinity ? value : new Expiring(key, undefined, value, end);
  }
}
