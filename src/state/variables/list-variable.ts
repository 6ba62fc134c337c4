import { invalidArgument } from '../../support/arguments.js';
import { TwsError } from '../../support/tws-error.js';
import { isIterableObject } from '../../support/value-kinds.js';
import type { KeyId } from '../../schema/keys/keys.js';
import type { Cause } from '../storage/change-log.js';
import { ListSlice } from '../storage/list-slice.js';
import { Expiring, valueOf, type Cell } from '../storage/table.js';
import { Variable, type Held } from './variable.js';

export class ListVariable extends Variable<ListSlice> {
  exists(key: KeyId): boolean {
    const list = this.listOf(key);
    return list !== undefined && list.expiries.last > this.store.processingTime;
  }

  get(key: KeyId): IterableIterator<unknown> {
    const read = (element: Cell<Held>): unknown => this.decode('get', key, valueOf(element));
    return this.listOf(key)?.readLive(this.store.processingTime, read) ?? [].values();
  }

  peek(key: KeyId): unknown[] {
    return [...this.get(key)];
  }

  put(key: KeyId, values: unknown, method = 'put'): void {
    this.write('update', key, ListSlice.of(this.encodeAll(method, key, values)));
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

  private append(key: KeyId, elements: Cell<Held>[]): void {
    this.write('append', key, this.listOf(key)?.append(elements) ?? ListSlice.of(elements));
  }

  private write(cause: Cause, key: KeyId, list: ListSlice | undefined): void {
    this.store.log.write(this.table, cause, key, undefined, list && listCell(key, list));
  }

  protected encodeAll(method: string, key: KeyId, values: unknown): Cell<Held>[] {
    if (values == null) this.encode(method, key, values, 'the list');
    if (!isIterableObject(values)) {
      throw invalidArgument(
        `${this.operation(method, key)}: the list`,
        'an array or another iterable',
        values,
      );
    }
    const elements = [...values] as Cell<Held>[];
    for (let index = 0; index < elements.length; index++)
      elements[index] = this.withTtl(key, undefined, this.encode(method, key, elements[index], index));
    if (elements.length > 0) return elements;
    throw new TwsError(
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
