// In each of these, `T` is the type that is read, and `Write` is all that may be written.

/** One value for each key. It is copied on write and on read, so only `update` changes it. */
export interface ValueState<T, Write = T> {
  /** Whether this key has a value that has not expired. */
  exists(): boolean;
  /** A copy of the value, or `undefined` if there is none. */
  get(): T | undefined;
  /** Replaces the value and restarts its TTL. Null is refused: use `clear()`. */
  update(value: Write): void;
  /** Removes the value. Timers stay. */
  clear(): void;
}

/** A list for each key, in the order of appending. Each element has its own TTL. */
export interface ListState<T, Write = T> {
  /** Whether this key has an element that has not expired. */
  exists(): boolean;
  /** The elements as they are now. The list may be changed while they are read. */
  get(): IterableIterator<T>;
  /** Replaces the list. An empty one is refused: use `clear()`. */
  put(list: Iterable<Write>): void;
  /** Adds one element at the end. */
  appendValue(value: Write): void;
  /** Adds elements at the end. An empty list is refused. */
  appendList(list: Iterable<Write>): void;
  /** Removes all elements. Timers stay. */
  clear(): void;
}

/** A map for each key. Its keys compare by value, and each entry has its own TTL. */
export interface MapState<K, V, WriteKey = K, WriteValue = V> {
  /** Whether this key has an entry that has not expired. */
  exists(): boolean;
  /** A copy of the entry's value, or `undefined` if there is none. */
  getValue(key: WriteKey): V | undefined;
  /** Whether there is such an entry, and it has not expired. */
  containsKey(key: WriteKey): boolean;
  /** Sets an entry and restarts its TTL. Null is refused: use `removeKey()`. */
  updateValue(key: WriteKey, value: WriteValue): void;
  /** The entries as they are now. They are ascending here, but Spark promises no order. */
  iterator(): IterableIterator<[K, V]>;
  /** The keys, in the order of `iterator()`. */
  keys(): IterableIterator<K>;
  /** The values, in the order of `iterator()`. */
  values(): IterableIterator<V>;
  /** Removes an entry, if it is there. */
  removeKey(key: WriteKey): void;
  /** Removes all entries. Timers stay. */
  clear(): void;
}
