import { fromKeyId, type KeyId } from '../../schema/keys/keys.js';
import { rowsInSample } from '../../state/history/call-log.js';
import type { Totals } from './model.js';
import type { Past } from './past.js';
import { keyLabel } from './value-text.js';

const [LATE_KEYS, MIN_KEYS, MAX_KEYS, MAX_CALLS] = [2, 12, 2000, 30_000];

export interface RankedKeys {
  /** The place in `keys` of each key that has one. */
  readonly indexes: Map<KeyId, number>;
  readonly keys: string[];
  readonly keyCount: number;
  readonly totals: Record<number, Totals>;
}

/** A few keys with late rows come first, then those with the most to show, and then those that ran last. */
export function rankKeys({ records, callsIn, waiting, reading }: Past): RankedKeys {
  const all = new Map<KeyId, { id: KeyId; late: boolean; calls: number; score: number; batch: number }>();
  const entryOf = (stateKey: KeyId) => {
    const id = reading.keyOf(stateKey);
    return all.get(id) ?? all.set(id, { id, late: false, calls: 0, score: 0, batch: 0 }).get(id)!;
  };
  const totals: Record<number, Totals> = {};
  for (const record of records) {
    const total = (totals[record.id] = { rows: 0, late: 0, emitted: 0 });
    for (const { key, kind, sampleIn, rowsInCount, rowsOutCount } of callsIn(record)) {
      const entry = entryOf(key);
      entry.calls++;
      entry.batch = record.id;
      if (rowsOutCount > 0 || rowsInSample(sampleIn, rowsInCount).length > 0) entry.score++;
      total.rows += rowsInCount;
      total.emitted += rowsOutCount;
      if (kind !== 'late') continue;
      total.late += rowsInCount;
      entry.late = true;
    }
  }
  for (const { key } of waiting) entryOf(key);

  const ranked = [...all.values()].sort((a, b) => b.score - a.score || b.batch - a.batch);
  const indexes = new Map<KeyId, number>();
  const labels = new Set<string>();
  let calls = 0;
  for (const entry of new Set([...ranked.filter(({ late }) => late).slice(0, LATE_KEYS), ...ranked])) {
    calls += entry.calls;
    if (labels.size >= (calls > MAX_CALLS ? MIN_KEYS : MAX_KEYS)) break;
    // Keys that differ can read the same, as 1 and '1' do.
    const text = keyLabel(fromKeyId(entry.id));
    let label = text;
    for (let count = 2; labels.has(label); count++) label = `${text} (${count})`;
    indexes.set(entry.id, labels.size);
    labels.add(label);
  }
  return { indexes, keys: [...labels], keyCount: all.size, totals };
}
