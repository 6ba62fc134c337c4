import type { KeyState, Run } from './protocol.js';

/** One entry of a key's state. What a batch added has no `before`, and what it removed no `after`. */
export interface EntryChange {
  readonly label: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
}

export interface KeyChange {
  readonly operator: number;
  readonly key: string;
  readonly window: string | undefined;
  readonly isTouched: boolean;
  readonly entries: readonly EntryChange[];
  readonly timers: readonly {
    readonly time: string;
    readonly fate: 'pending' | 'set' | 'fired' | 'deleted';
  }[];
}

const BY_NAME = new Intl.Collator('en', { numeric: true });

/** Each key's state after a batch beside that before it. The keys that the batch touched come first. */
export function stateAt({ keysAtStart, batches }: Run, step: number): KeyChange[] {
  const before = new Map<string, KeyState>();
  for (const keys of [keysAtStart, ...batches.slice(0, step).map((batch) => batch.keys)])
    for (const state of keys) before.set(state.id, state);

  const touched = batches[step]!.keys.map((state) => {
    const earlier = before.get(state.id);
    before.delete(state.id);
    return compare(earlier, state, true);
  });
  const others = Array.from(before.values(), (state) => compare(state, { ...state, fired: [] }, false));
  others.sort((a, b) => BY_NAME.compare(a.key, b.key) || BY_NAME.compare(a.window ?? '', b.window ?? ''));
  return [...touched, ...others].filter(({ entries, timers }) => entries.length + timers.length > 0);
}

function compare(before: KeyState | undefined, after: KeyState, isTouched: boolean): KeyChange {
  const [old, now] = [new Map(before?.entries), new Map(after.entries)];
  const labels = new Set([...now.keys(), ...old.keys()]);
  const ended = new Set([
    ...after.fired,
    ...(before?.timers ?? []).filter((time) => !after.timers.includes(time)),
  ]);
  const isKept = (time: string): boolean => before?.timers.includes(time) === true && !ended.has(time);
  return {
    operator: after.operator,
    key: after.key,
    window: after.window,
    isTouched,
    entries: Array.from(labels, (label) => ({ label, before: old.get(label), after: now.get(label) })),
    timers: [
      ...Array.from(
        ended,
        (time) => ({ time, fate: after.fired.includes(time) ? 'fired' : 'deleted' }) as const,
      ),
      ...after.timers.map((time) => ({ time, fate: isKept(time) ? 'pending' : 'set' }) as const),
    ],
  };
}
