const CONSTANT = /^[A-Z][A-Z\d_]+$/;
const PREDICATE = /^(?:is|on|handle)([A-Z]\w*)$/;
const BUILT_IN = /^(Array|BigInt|Date|JSON|Map|Math|Number|Object|Reflect|Set|String|Symbol)$/;
const HANDLERS = /^(InputRows|ExpiredTimer|InitialState)$/;

/** The part of a name that may spell a value, if the name looks like a constant's. `owner` is the name before the dot. */
export function stemOf(name: string, owner = ''): string | undefined {
  if (BUILT_IN.test(name) || BUILT_IN.test(owner)) return undefined;
  const stem = CONSTANT.test(name) || /^[A-Z]/.test(owner) ? name : PREDICATE.exec(name)?.[1];
  return stem !== undefined && HANDLERS.test(stem) ? undefined : stem;
}

/**
 * A constant from outside a function is not in its text, but its name is, and mostly spells its value:
 * `STATUS_PAID`, `Status.Paid` and `isPaid` all suggest 'PAID' and 'paid'.
 */
export function spellingsOf(stem: string): string[] {
  const parts = stem
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .split('_')
    .filter(Boolean);
  if (parts.length === 0) return [];
  const runs = parts.length > 1 ? [parts, parts.slice(1), parts.slice(0, -1)] : [parts];
  return [...new Set(runs.flatMap(inEveryCase))];
}

function inEveryCase(parts: readonly string[]): string[] {
  const capitalized = parts.map((part) => part[0]!.toUpperCase() + part.slice(1));
  return [
    parts.join('_').toUpperCase(),
    parts.join('_'),
    parts.join('-'),
    capitalized.join(''),
    [parts[0], ...capitalized.slice(1)].join(''),
  ];
}
