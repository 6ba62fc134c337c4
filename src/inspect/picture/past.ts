import type { KeyId } from '../../schema/keys/keys.js';
import type { Call } from '../../state/history/call-log.js';
import type { BatchRecord } from '../../state/history/history.js';
import { expiryOf, type Table } from '../../state/storage/table.js';
import type { Focus } from '../focus.js';
import type { Inspected } from '../inspected.js';
import type { Span } from './model.js';
import { readingOf, type Reading } from './reading.js';

/** A table whose cells are drawn as spans. */
export interface Drawn extends Pick<Span, 'kind' | 'name'> {
  /** When a cell is due, or Infinity if it is not drawn. */
  dueOf(key: KeyId, cell: unknown): number;
}

/** What a panel is worked out from. None of it changes as the tester goes on. */
export interface Past {
  readonly holder: Inspected;
  readonly reading: Reading;
  readonly records: readonly BatchRecord[];
  /** Those of this holder, for the wanted keys. */
  readonly callsIn: (record: BatchRecord) => Call[];
  readonly tables: ReadonlyMap<unknown, Drawn>;
  /** What those tables held at the end. */
  readonly waiting: readonly { drawn: Drawn; key: KeyId; entry: KeyId | undefined; time: number }[];
}

export function pastOf(holder: Inspected, records: readonly BatchRecord[], { wants }: Focus): Past {
  const { store, operator } = holder;
  const reading = readingOf(holder);
  const dueOf = (_key: KeyId, cell: unknown): number => expiryOf(cell);
  const tables = new Map<Table<unknown>, Drawn>([[store.timers.table, { kind: 'timer', dueOf }]]);
  for (const [name, { table, definition }] of store.variables) {
    if (reading.axis === 'batches') tables.set(table, { kind: 'state', name, dueOf: () => 0 });
    else if (definition.ttlMs > 0) tables.set(table, { kind: 'ttl', name, dueOf });
    else if (reading.hasWindows)
      tables.set(table, { kind: 'window', dueOf: (key) => reading.windowOf(key)!.time });
    else if (operator?.isBuiltIn) tables.set(table, { kind: 'kept', dueOf });
  }

  const waiting: Past['waiting'][number][] = [];
  for (const [{ cells, entries }, drawn] of tables) {
    const add = (key: KeyId, entry: KeyId | undefined, cell: unknown): unknown =>
      wants(key) && waiting.push({ drawn, key, entry, time: drawn.dueOf(key, cell) });
    for (const [key, cell] of cells) add(key, undefined, cell);
    for (const [key, own] of entries) for (const [entry, cell] of own) add(key, entry, cell);
  }
  const callsIn = ({ calls }: BatchRecord): Call[] =>
    calls.filter(({ operatorId = 0, key }) => operatorId === store.operatorId && wants(key));
  return { holder, reading, records, callsIn, tables, waiting };
}
