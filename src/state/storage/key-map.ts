import type { KeyId } from '../../schema/keys/keys.js';

/**
 * A map whose removed keys keep their slot until half of the slots are empty. In V8, deleting one key from a
 * `Map` and adding it again leaves a trail that lookups must walk, so the cost would grow with the map.
 */
export class KeyMap<Value> implements Iterable<[KeyId, Value]> {
  private slots = new Map<KeyId, Value | undefined>();
  size = 0;
  // A call reads and writes one key several times, and looks it up once.
  private lastId: KeyId | undefined = undefined;
  private lastValue: Value | undefined = undefined;

  get(id: KeyId): Value | undefined {
    if (id === this.lastId) return this.lastValue;
    this.lastId = id;
    return (this.lastValue = this.slots.get(id));
  }

  /** Sets a value, or removes it, and returns what was there. */
  swap(id: KeyId, value: Value | undefined): Value | undefined {
    const before = this.get(id);
    if (before === value) return before;
    this.slots.set(id, (this.lastValue = value));
    if (before === undefined) this.size++;
    else if (value === undefined && --this.size * 2 + 8 < this.slots.size) this.slots = new Map(this);
    return before;
  }

  keys(): KeyId[] {
    const ids: KeyId[] = [];
    this.slots.forEach((value, id) => value !== undefined && ids.push(id));
    return ids;
  }

  *[Symbol.iterator](): Iterator<[KeyId, Value]> {
    for (const slot of this.slots) if (slot[1] !== undefined) yield slot as [KeyId, Value];
  }
}
