const CONSTANT = /^[A-Z][A-Z\d_]+$/;
const PREDICATE = /^(?:is|on|handle)([A-Z]\w*)$/;
const HANDLERS = /^(InputRows|ExpiredTimer|InitialState)$/;

/**
 * A constant from outside a function is not in its text, but its name is, and mostly spells its value:
 * `STATUS_PAID`, `Status.Paid` and `isPaid` all suggest 'PAID' and 'paid'. `owner` is the name before the dot.
 */
export function spellingsOf(name: string, owner = ''): string[] {
  const isConstant = CONSTANT.test(name) || (/^[A-Z]/.test(owner) && !(owner in globalThis));
  const stem = isConstant ? name : PREDICATE.exec(name)?.[1];
  if (stem === undefined || HANDLERS.test(stem)) return [];
  const parts = stem
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .split('_')
    .filter(Boolean);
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
