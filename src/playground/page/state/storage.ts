import { signal, type Signal } from '@preact/signals';

const PREFIX = 'tws-tester playground: ';

export function load<Value>(key: string): Value | undefined {
  try {
    return (JSON.parse(localStorage.getItem(PREFIX + key) ?? 'null') as Value | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/** False if the browser's storage is full or switched off. */
export function save(key: string, value: unknown): boolean {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** A preference that outlives a reload. */
export function remembered<Value>(key: string, initial: Value): Signal<Value> {
  const preference = signal(load<Value>(key) ?? initial);
  preference.subscribe((value) => void save(key, value));
  return preference;
}

/** FNV-1a. It only has to tell one version of a file from the next. */
export function digestOf(value: unknown): string {
  const text = JSON.stringify(value);
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36);
}
