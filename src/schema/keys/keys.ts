import { isArray, isBytes, isDate, isMap } from '../../support/value-kinds.js';
import { fromPortable, toPortable, type Portable } from './portable.js';

/** Stands for a key in a `Map`: keys that are equal by value have the same id. */
export type KeyId = string | number | boolean | null;

// A simple key is its own id, which costs nothing. Any other is this mark followed by JSON.
const MARK = 0;

export function toKeyId(key: unknown): KeyId {
  if (typeof key === 'string' ? key.charCodeAt(0) !== MARK : typeof key === 'boolean' || key === null)
    return key as KeyId;
  if (typeof key === 'number') return key + 0;
  const portable = toPortable(key, true);
  return typeof portable === 'number' ? portable : String.fromCharCode(MARK) + JSON.stringify(portable);
}

/** A fresh copy of the key, with an object's fields in sorted order. */
export function fromKeyId(id: KeyId): unknown {
  return typeof id === 'string' && id.charCodeAt(0) === MARK
    ? fromPortable(JSON.parse(id.slice(1)) as Portable)
    : id;
}

/** Ascending, as Spark sorts: null first, NaN above all numbers, text by code point, the rest part by part. */
export function compareKeys(a: unknown, b: unknown): number {
  if (a === b) return 0;
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b);
  const byRank = rankOf(a) - rankOf(b);
  if (byRank !== 0) return byRank;
  if (typeof a !== 'object' || isDate(a))
    return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
  return compareParts(partsOf(a!), partsOf(b!), compareKeys);
}

export function compareParts<T>(
  a: ArrayLike<T>,
  b: ArrayLike<T>,
  compare: (a: T, b: T, index: number) => number,
): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    const order = compare(a[index]!, b[index]!, index);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** Sorts by key, reading each id once. Items of one key keep their order. */
export function sortByKey<T>(items: Iterable<T>, idOf: (item: T) => KeyId): T[] {
  return sortBy(items, (item) => fromKeyId(idOf(item)), compareKeys);
}

export function sortBy<T, Order>(
  items: Iterable<T>,
  orderOf: (item: T) => Order,
  compare: (a: Order, b: Order) => number,
): T[] {
  const all = [...items];
  if (all.length < 2) return all;
  return all
    .map((item) => ({ item, order: orderOf(item) }))
    .sort((a, b) => compare(a.order, b.order))
    .map(({ item }) => item);
}

function rankOf(key: unknown): number {
  if (key === null) return 0;
  if (typeof key === 'boolean') return 1;
  if (typeof key === 'number' || typeof key === 'bigint') return Number.isNaN(key) ? 3 : 2;
  if (typeof key === 'string') return 4;
  return 5 + [isDate, isBytes, isArray, isMap, () => true].findIndex((test) => test(key));
}

function partsOf(key: object): ArrayLike<unknown> {
  if (isArray(key) || isBytes(key)) return key;
  return isMap(key) ? [...key] : Object.entries(key);
}

function compareText(a: string, b: string): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) return a.codePointAt(index)! - b.codePointAt(index)!;
  }
  return a.length - b.length;
}
