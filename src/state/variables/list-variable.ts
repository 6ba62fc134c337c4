import { invalidArgument } from '../../support/arguments.js';
import { TwsError } from '../../support/tws-error.js';
import { isArray, isIterableObject } from '../../support/value-kinds.js';
import { unchanged } from '../../schema/codecs/codec.js';
import type { KeyId } from '../../schema/keys/keys.js';
import type { Cause } from '../storage/change-log.js';
import { ListSlice } from '../storage/list-slice.js';
import { Expiring, valueOf, type Cell } from '../storage/table.js';
import { Variable, type Held } from './variable.js';

export class ListVariable extends Variable<ListSlice> {
  /** Numbers, text and the like need no copy on the way out, unless an earlier schema left some of its own. */
  private readonly isReadAsHeld = this.valueCodec.decode === unchanged && this.earlierTypes.length === 0;

  exists(key: KeyId): boolean {
    const list = this.listOf(key);
    return list !== undefined && list.expiries.last > this.store.processingTime;
  }

  get(key: KeyId): IterableIterator<unknown> {
    const list = this.listOf(key);
    if (!list) return [].values();
    return (this.isReadAsHeld ? list.readLasting() : undefined) ?? this.decodeLive(key, list);
  }

  peek(key: KeyId): unknown[] {
    return [...this.get(key)];
  }

  put(key: KeyId, values: unknown, method = 'put'): void {
    const elements = this.encodeAll(method, key, values);
    this.write(
      'update',
      key,
      this.definition.ttlMs === 0 ? ListSlice.ofLasting(elements) : ListSlice.of(elements),
    );
  }

  appendValue(key: KeyId, value: unknown): void {
    this.append(key, [this.withTtl(key, undefined, this.encode('appendValue', key, value))]);
  }

  appendList(key: KeyId, values: unknown): void {
    this.append(key, this.encodeAll('appendList', key, values));
  }

  override removeExpired(): void {
    const now = this.store.processingTime;
    for (const { key, value } of this.table.dueAt(now)) this.write('expire', key, value.withoutExpired(now));
  }

  private listOf(key: KeyId): ListSlice | undefined {
    const cell = this.table.cells.get(key);
    return cell && valueOf(cell);
  }

  private decodeLive(key: KeyId, list: ListSlice): IterableIterator<unknown> {
    return list.readLive(this.store.processingTime, (element) => this.decode('get', key, valueOf(element)));
  }

  private append(key: KeyId, elements: Cell<Held>[]): void {
    this.write('append', key, this.listOf(key)?.append(elements) ?? ListSlice.of(elements));
  }

  private write(cause: Cause, key: KeyId, list: ListSlice | undefined): void {
    this.store.log.write(this.table, cause, key, undefined, list && listCell(key, list));
  }

  protected encodeAll(method: string, key: KeyId, values: unknown): Cell<Held>[] {
    const given = isArray(values) ? values : this.toArray(method, key, values);
    if (given.length === 0) throw this.emptyList(method, key);
    // A new array, and not a copy, so that V8 can hold numbers in it without boxes.
    const elements = new Array<Cell<Held>>(given.length);
    for (let index = 0; index < elements.length; index++)
      elements[index] = this.withTtl(key, undefined, this.encode(method, key, given[index], index));
    return elements;
  }

  private toArray(method: string, key: KeyId, values: unknown): unknown[] {
    if (values == null) throw this.nullValue(method, key, values, 'the list');
    if (isIterableObject(values)) return [...values];
    throw invalidArgument(`${this.operation(method, key)}: the list`, 'an array or another iterable', values);
  }

  private emptyList(method: string, key: KeyId): TwsError {
    return new TwsError(
      'ILLEGAL_STATE_STORE_VALUE.EMPTY_LIST_VALUE',
      `${this.operation(method, key)}: the list is empty, which Spark refuses. Skip the call, or use clear() to empty the state.`,
    );
  }
}

/** A list is due for clean-up as soon as any of its elements is. */
export function listCell(key: KeyId, list: ListSlice): Cell<ListSlice> {
  const { first } = list.expiries;
  return first === Infinity ? list : new Expiring(key, undefined, list, first);
}
