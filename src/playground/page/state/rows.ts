import { batch, computed, signal } from '@preact/signals';
import type { RowPlace, Table } from '../../table/table.js';
import type { Changes } from './changes.js';
import { input } from './results.js';
import { change, changes, project } from './scene.js';

const MAX_UNDO = 100;

export const table = computed(() => changes.value.table ?? input.value?.table);

/** The row that is marked in both the table and the picture. */
export const selected = signal<RowPlace | undefined>(undefined);

type Clocking = Pick<Changes, 'pace' | 'drain'>;

const earlier = signal<Partial<Changes>[]>([]);
let lastSubject: string | undefined;

export const canUndo = computed(() => earlier.value.length > 0);

computed(() => project.value.id).subscribe(() => ([earlier.value, selected.value] = [[], undefined]));

/** Edits in a row to the same `subject`, as the keys typed into one cell are, count as one for undo. */
export function editTable(
  next: Table,
  options: { select?: RowPlace; subject?: string; clocking?: Clocking } = {},
): void {
  const { table: before, pace, drain } = changes.value;
  batch(() => {
    if (options.subject === undefined || options.subject !== lastSubject)
      earlier.value = [
        ...earlier.value.slice(1 - MAX_UNDO),
        { table: before, ...(options.clocking && { pace, drain }) },
      ];
    lastSubject = options.subject;
    selected.value = options.select;
    change({ table: next, ...options.clocking });
  });
}

export function undo(): void {
  const before = earlier.value.at(-1);
  if (!before) return;
  batch(() => {
    [earlier.value, selected.value, lastSubject] = [earlier.value.slice(0, -1), undefined, undefined];
    change(before);
  });
}
