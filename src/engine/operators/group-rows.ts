import { toKeyId, type KeyId } from '../../schema/keys/keys.js';
import type { Grouping } from '../grouping.js';

export interface Group {
  readonly id: KeyId;
  readonly key: unknown;
  readonly rows: unknown[];
}

/** By key, in the order in which the keys first come. */
export function groupRows(rows: readonly unknown[], grouping: Grouping): Map<KeyId, Group> {
  const groups = new Map<KeyId, Group>();
  for (const row of rows) {
    const key = grouping.keyOfRow(row);
    const id = toKeyId(key);
    const group = groups.get(id);
    if (group) group.rows.push(row);
    else groups.set(id, { id, key, rows: [row] });
  }
  return groups;
}
