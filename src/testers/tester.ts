import { checkOptions, checkWholeNumber, invalidArgument, toArray } from '../support/arguments.js';
import { TwsError } from '../support/tws-error.js';
import { isArray, isPlainObject } from '../support/value-kinds.js';
import { findings } from '../inspect/explain/explain.js';
import { focusOnKey, type Focus } from '../inspect/explain/finding.js';
import type { Inspected } from '../inspect/inspected.js';
import type { ReadStateOptions } from '../inspect/reader-options.js';
import { readState } from '../inspect/state-reader.js';
import { stepLine } from '../inspect/timeline/step-text.js';
import { stepsOf } from '../inspect/timeline/steps.js';
import { timelineOf, type Timeline } from '../inspect/timeline/timeline.js';
import { toKeyId, type KeyId } from '../schema/keys/keys.js';
import type { StateEncoding } from '../state/evolution/schema-change.js';
import { StateStore } from '../state/state-store.js';
import { toEpochMs } from '../time/time.js';
import { INTERNALS, type Internals } from './internals.js';

/** What both testers share: looking at state and timers, and setting state by hand. */
export abstract class Tester<Key> {
  /** @internal */
  protected readonly store: StateStore;

  /** @internal */
  protected abstract readonly inspected: Inspected;

  /** @internal */
  protected constructor(history: unknown = 100, encoding: StateEncoding = 'unsaferow') {
    // The latest batch is always kept, since progress is worked out from it.
    this.store = new StateStore(
      history === Infinity ? history : Math.max(1, checkWholeNumber('history', history, 0)),
      encoding,
    );
  }

  /** The processing-time clock, in epoch ms. It starts at 0. */
  get processingTime(): number {
    return this.store.processingTime;
  }

  /** The watermark, in epoch ms. It starts at 0. */
  get watermark(): number {
    return this.inspected.query.watermark();
  }

  /** A copy of a key's value, or `undefined` if it has none. */
  peekValueState<T = unknown>(name: string, key: Key): T | undefined {
    return this.store.variable('peekValueState', name, 'ValueState').peek(this.idOf(key)) as T | undefined;
  }

  /** A copy of a key's list. */
  peekListState<T = unknown>(name: string, key: Key): T[] {
    return this.store.variable('peekListState', name, 'ListState').peek(this.idOf(key)) as T[];
  }

  /** A copy of a key's map, ascending by map key. */
  peekMapState<K = unknown, V = unknown>(name: string, key: Key): Map<K, V> {
    return this.store.variable('peekMapState', name, 'MapState').peek(this.idOf(key)) as Map<K, V>;
  }

  /** A key's pending timers, in epoch ms, ascending. */
  peekTimers(key: Key): number[] {
    return this.store.timers.list(this.idOf(key));
  }

  /** The rows that Spark's state reader would give, for all keys, ascending. */
  readState<T = Record<string, unknown>>(options: ReadStateOptions = {}): T[] {
    return readState(this.inspected, options) as T[];
  }

  /**
   * A few sentences about now, one a line: pending timers and what would release them, late rows, state that
   * expired or never will, and other likely surprises. With `key`, only those about that key.
   */
  explain(options: { key?: Key } = {}): string {
    const sentences = findings(this.inspected, this.#focusOf('explain()', options));
    return (
      sentences.join('\n') || 'No timer is pending, and nothing was dropped, has expired or is kept for ever.'
    );
  }

  /** The recent steps, as data that also prints as text and renders as a page. With `key`, only that key's. */
  timeline(options: { key?: Key } = {}): Timeline {
    return timelineOf(this.inspected, this.#focusOf('timeline()', options).wants);
  }

  /** Sets a key's value, with the checks and the TTL that the processor's own write would have. */
  updateValueState(name: string, key: Key, value: unknown): void {
    const method = 'updateValueState';
    this.edit(method, () =>
      this.store.variable(method, name, 'ValueState').update(this.idOf(key), value, method),
    );
  }

  /** Replaces a key's list. An empty list clears it. */
  updateListState(name: string, key: Key, values: Iterable<unknown>): void {
    const method = 'updateListState';
    this.edit(method, () => {
      const variable = this.store.variable(method, name, 'ListState');
      const list = toArray(`The list of ${method}()`, values);
      if (list.length === 0) variable.clear(this.idOf(key));
      else variable.put(this.idOf(key), list, method);
    });
  }

  /** Replaces a key's map with a `Map`, `[key, value]` pairs or a plain object. */
  updateMapState(
    name: string,
    key: Key,
    entries: Iterable<readonly [unknown, unknown]> | Record<string, unknown>,
  ): void {
    const method = 'updateMapState';
    this.edit(method, () => {
      const variable = this.store.variable(method, name, 'MapState');
      const id = this.idOf(key);
      const pairs: readonly unknown[] = isPlainObject(entries)
        ? Object.entries(entries)
        : toArray(`The map of ${method}()`, entries);
      variable.clear(id);
      for (const pair of pairs) {
        if (!isArray(pair) || pair.length !== 2)
          throw invalidArgument(`Each entry of ${method}()`, 'a [key, value] pair', pair);
        variable.updateValue(id, pair[0], pair[1], method);
      }
    });
  }

  /** Clears one variable for one key. Timers stay. */
  deleteState(name: string, key: Key): void {
    this.edit('deleteState', () => this.store.variable('deleteState', name).clear(this.idOf(key)));
  }

  /** @internal */
  [INTERNALS](): Internals {
    const { inspected } = this;
    return {
      ...inspected,
      idOf: (key) => this.idOf(key as Key),
      findings: (focus) => findings(inspected, focus),
      timelineLines: ({ wants }) => stepsOf(inspected, wants).map(stepLine),
    };
  }

  #focusOf(owner: string, options: { key?: Key }): Focus {
    checkOptions(owner, options, ['key']);
    if (options.key === undefined) return { wants: () => true };
    return focusOnKey(this.idOf(options.key));
  }

  /** @internal */
  protected idOf(key: Key): KeyId {
    return toKeyId(key);
  }

  /** @internal */
  protected moveClock(method: string, clock: 'processingTime' | 'watermark', to: unknown): void {
    const [from, time] = [this.store[clock], toEpochMs(`The time of ${method}()`, to)];
    if (time < from) {
      throw new TwsError(
        'CLOCK_MOVED_BACKWARDS',
        `${method}() would move ${clock} back from ${from} to ${time}. It only moves forward: give ${from} or later.`,
      );
    }
    this.store[clock] = time;
  }

  /** @internal */
  protected edit(method: string, work: () => void): void {
    this.store.transaction(method, work);
  }
}
