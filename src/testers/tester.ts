import { findings } from '../inspect/explain/explain.js';
import { holderOfTimers, holderOfVariable } from '../inspect/find-holder.js';
import { focusOnKey, ON_ALL, type FocusOf } from '../inspect/focus.js';
import type { InspectedQuery } from '../inspect/inspected.js';
import type { ReadStateOptions } from '../inspect/reader-options.js';
import { readState } from '../inspect/state-reader.js';
import type { StateRow } from '../inspect/state-row-types.js';
import { timelineOf, type Timeline } from '../inspect/timeline/timeline.js';
import type { CheckedName, MapEntries, PartOf, Peeked, StateKind } from '../job/state-types.js';
import type { KeyId } from '../schema/keys/keys.js';
import type { StateEncoding } from '../state/evolution/schema-change.js';
import { QueryState } from '../state/query-state.js';
import type { VariableOfKind } from '../state/state-store.js';
import type { VariableKind } from '../state/variables/variable.js';
import { checkOptions, checkWholeNumber, invalidArgument, toArray } from '../support/arguments.js';
import { TwsError } from '../support/tws-error.js';
import { isArray, isPlainObject } from '../support/value-kinds.js';
import { toEpochMs } from '../time/time.js';
import { INTERNALS } from './internals.js';

/** What both testers share: looking at state and timers, and setting state by hand. */
export abstract class Tester<Key, State = unknown> {
  /** Only carries the types of its variables for the compiler; it has no value. */
  declare readonly '~state'?: State;

  /** @internal */
  protected readonly state: QueryState;

  /** @internal */
  protected abstract readonly inspected: InspectedQuery;

  /** @internal */
  protected constructor(state: QueryState) {
    this.state = state;
  }

  /** The processing-time clock, in epoch ms. It starts at 0. */
  get processingTime(): number {
    return this.state.processingTime;
  }

  /** The watermark, in epoch ms. It starts at 0. */
  get watermark(): number {
    return this.inspected.watermark();
  }

  /** A copy of a key's value, or `undefined` if it has none. */
  peekValueState<T = unknown, Name extends string = string>(
    name: CheckedName<State, 'value', Name>,
    key: Key,
  ): Peeked<State, Name, 'read', T> | undefined;
  peekValueState(name: string, key: Key): unknown {
    const [variable, id] = this.#find('peekValueState', name, key, 'ValueState');
    return variable.peek(id);
  }

  /** A copy of a key's list. */
  peekListState<T = unknown, Name extends string = string>(
    name: CheckedName<State, 'list', Name>,
    key: Key,
  ): Peeked<State, Name, 'read', T>[];
  peekListState(name: string, key: Key): unknown[] {
    const [variable, id] = this.#find('peekListState', name, key, 'ListState');
    return variable.peek(id);
  }

  /** A copy of a key's map, ascending by map key. */
  peekMapState<K = unknown, V = unknown, Name extends string = string>(
    name: CheckedName<State, 'map', Name>,
    key: Key,
  ): Map<Peeked<State, Name, 'mapKey', K>, Peeked<State, Name, 'read', V>>;
  peekMapState(name: string, key: Key): Map<unknown, unknown> {
    const [variable, id] = this.#find('peekMapState', name, key, 'MapState');
    return variable.peek(id);
  }

  /** A key's pending timers, in epoch ms, ascending. */
  peekTimers(key: Key): number[] {
    const { store, keys } = holderOfTimers(this.inspected, 'peekTimers');
    return store.timers.list(keys.idOf(key));
  }

  /** The rows that Spark's state reader would give, for all keys, ascending. */
  readState<
    T = Record<string, unknown>,
    Name extends string = string,
    IsFlat extends boolean = boolean,
    IsFeed extends boolean = boolean,
  >(
    options?: Omit<ReadStateOptions, 'stateVarName'> & {
      stateVarName?: CheckedName<State, StateKind, Name>;
      flattenCollectionTypes?: IsFlat;
      readChangeFeed?: IsFeed;
    },
  ): StateRow<State, Name, IsFlat, IsFeed, T>[];
  readState(options: ReadStateOptions = {}): unknown[] {
    return readState(this.inspected, options);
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
    return timelineOf(this.inspected, this.#focusOf('timeline()', options));
  }

  /** Sets a key's value, with the checks and the TTL that the processor's own write would have. */
  updateValueState<Name extends string = string>(
    name: CheckedName<State, 'value', Name>,
    key: Key,
    value: NoInfer<PartOf<State, Name, 'write'>>,
  ): void;
  updateValueState(name: string, key: Key, value: unknown): void {
    const method = 'updateValueState';
    this.edit(method, () => {
      const [variable, id] = this.#find(method, name, key, 'ValueState');
      variable.update(id, value, method);
    });
  }

  /** Replaces a key's list. An empty list clears it. */
  updateListState<Name extends string = string>(
    name: CheckedName<State, 'list', Name>,
    key: Key,
    values: Iterable<NoInfer<PartOf<State, Name, 'write'>>>,
  ): void;
  updateListState(name: string, key: Key, values: Iterable<unknown>): void {
    const method = 'updateListState';
    this.edit(method, () => {
      const [variable, id] = this.#find(method, name, key, 'ListState');
      const list = toArray(`The list of ${method}()`, values);
      if (list.length === 0) variable.clear(id);
      else variable.put(id, list, method);
    });
  }

  /** Replaces a key's map with a `Map`, `[key, value]` pairs or a plain object. */
  updateMapState<Name extends string = string>(
    name: CheckedName<State, 'map', Name>,
    key: Key,
    entries: NoInfer<MapEntries<PartOf<State, Name, 'writeKey'>, PartOf<State, Name, 'write'>>>,
  ): void;
  updateMapState(name: string, key: Key, entries: MapEntries<unknown, unknown>): void {
    const method = 'updateMapState';
    this.edit(method, () => {
      const [variable, id] = this.#find(method, name, key, 'MapState');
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
  deleteState<Name extends string = string>(name: CheckedName<State, StateKind, Name>, key: Key): void;
  deleteState(name: string, key: Key): void {
    this.edit('deleteState', () => {
      const [variable, id] = this.#find('deleteState', name, key);
      variable.clear(id);
    });
  }

  /** @internal */
  [INTERNALS](): InspectedQuery {
    return this.inspected;
  }

  #find<Kind extends VariableKind>(
    method: string,
    name: string,
    key: Key,
    kind?: Kind,
  ): [VariableOfKind[Kind], KeyId] {
    const { store, keys } = holderOfVariable(this.inspected, method, name);
    return [store.variable(method, name, kind), keys.idOf(key)];
  }

  #focusOf(owner: string, options: { key?: Key }): FocusOf {
    checkOptions(owner, options, ['key']);
    return options.key === undefined ? ON_ALL : focusOnKey(this.inspected, options.key);
  }

  /** @internal */
  protected moveClock(method: string, clock: 'processingTime' | 'watermark', to: unknown): void {
    const [from, time] = [this.state[clock], toEpochMs(`The time of ${method}()`, to)];
    if (time < from) {
      throw new TwsError(
        'CLOCK_MOVED_BACKWARDS',
        `${method}() would move ${clock} back from ${from} to ${time}. It only moves forward: give ${from} or later.`,
      );
    }
    this.state[clock] = time;
  }

  /** @internal */
  protected edit(method: string, work: () => void): void {
    this.state.transaction(method, work);
  }
}

export function newQueryState(history: unknown = 100, encoding: StateEncoding = 'unsaferow'): QueryState {
  // The latest batch is always kept, since progress is worked out from it.
  const limit = history === Infinity ? history : Math.max(1, checkWholeNumber('history', history, 0));
  return new QueryState(limit, encoding);
}
