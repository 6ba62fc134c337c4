import { computed, effect, signal } from '@preact/signals';
import { run } from './results.js';
import { project } from './scene.js';

const MS_A_BATCH = 1100;

/** Infinity keeps to the last batch, however many an edit makes. */
const wanted = signal(Infinity);

export const lastStep = computed(() => (run.value?.batches.length ?? 0) - 1);
/** An index of the run's batches, or -1 if it has none. */
export const step = computed(() => Math.min(wanted.value, lastStep.value));
export const isPlaying = signal(false);
/** Text that the keys in view contain. */
export const keyFilter = signal('');

export const wantedOperator = signal<number | undefined>(undefined);
/** Undefined for all. An edit can take the one that was chosen out of the query. */
export const shownOperator = computed(() =>
  run.value?.operators[wantedOperator.value ?? -1] ? wantedOperator.value : undefined,
);
const keysOfRun = computed(() => new Set(run.value?.picture.panels.flatMap(({ keys }) => keys)));

export function goTo(index: number): void {
  isPlaying.value = false;
  wanted.value = index >= lastStep.value ? Infinity : Math.max(0, index);
}

export function togglePlaying(): void {
  if (!isPlaying.value && step.value === lastStep.value) wanted.value = 0;
  isPlaying.value = !isPlaying.value;
}

/** Several can be given, with commas between them. The whole of a key chooses only that one. */
export function matchesFilter(key: string): boolean {
  const plain = (text: string): string => text.trim().toLowerCase();
  const parts = keyFilter.value.split(',').map(plain).filter(Boolean);
  const isWhole = keysOfRun.value.has(keyFilter.value);
  return isWhole
    ? plain(key) === plain(keyFilter.value)
    : parts.length === 0 || parts.some((part) => plain(key).includes(part));
}

effect(() => {
  if (!isPlaying.value) return;
  const timer = setInterval(() => {
    if (step.value + 1 >= lastStep.value) goTo(Infinity);
    else wanted.value = step.value + 1;
  }, MS_A_BATCH);
  return () => clearInterval(timer);
});

computed(() => project.value.id).subscribe(() => {
  [wanted.value, isPlaying.value, keyFilter.value, wantedOperator.value] = [Infinity, false, '', undefined];
});
