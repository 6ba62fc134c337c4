import { isIterableObject, isObject } from '../support/value-kinds.js';
import { toSource } from '../schema/show/to-source.js';

const MAX_PAIRS = 250_000;

/** Pairs equal rows off, and returns what is left on each side. */
export function unpairedRows(
  actual: readonly unknown[],
  expected: readonly unknown[],
  equals: (a: unknown, b: unknown) => boolean,
): { missing: unknown[]; extra: unknown[] } {
  // Most rows have an exact twin, and finding it by text saves comparing every pair.
  const byText = new Map<string, unknown[]>();
  for (const row of actual) {
    const text = toSource(row, true);
    (byText.get(text) ?? byText.set(text, []).get(text)!).push(row);
  }
  const wanted = expected.filter((row) => {
    const twins = byText.get(toSource(row, true));
    if (!twins?.length || !equals(twins.at(-1), row)) return true;
    twins.pop();
    return false;
  });
  const left = [...byText.values()].flat();

  // An asymmetric matcher can fit several rows, so one that is taken may have to give way.
  const partners = new Map<number, number>();
  const seat = (wantedIndex: number, tried: Set<number>): boolean =>
    left.some((row, index) => {
      if (tried.has(index) || !equals(row, wanted[wantedIndex])) return false;
      tried.add(index);
      if (partners.has(index) && !seat(partners.get(index)!, tried)) return false;
      partners.set(index, wantedIndex);
      return true;
    });
  // Among very many rows, one that has neither a twin nor a matcher in it is not searched for.
  const isWorthSearching = (row: unknown): boolean =>
    wanted.length * left.length <= MAX_PAIRS || holdsMatcher(row);
  const missing = wanted.filter((row, index) => !isWorthSearching(row) || !seat(index, new Set()));
  return { missing, extra: left.filter((_, index) => !partners.has(index)) };
}

/** Its text has been taken by now, so it is known to have no cycle. */
function holdsMatcher(value: unknown): boolean {
  if (!isObject(value)) return false;
  return (
    'asymmetricMatch' in value ||
    (isIterableObject(value) ? [...value] : Object.values(value)).some(holdsMatcher)
  );
}
