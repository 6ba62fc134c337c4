import { NestingGuard } from '../../support/nesting.js';
import {
  isArray,
  isBytes,
  isDate,
  isDateTime,
  isDecimalLike,
  isDuration,
  isIterableObject,
  isMap,
  isObject,
} from '../../support/value-kinds.js';

/** A value as JavaScript text. With `sorted`, values that differ only in order, or in undefined fields, give the same. */
export function toSource(value: unknown, sorted = false, guard = new NestingGuard('A value')): string {
  if (typeof value === 'string')
    return `'${JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (!isObject(value)) return Object.is(value, -0) && !sorted ? '-0' : String(value);
  if (isDate(value))
    return `new Date(${Math.abs(value.getTime()) >= 1e11 ? `'${value.toISOString()}'` : value.getTime()})`;
  if (isDateTime(value)) return `DateTime.fromISO('${value.toISO()}', { setZone: true })`;
  if (isDuration(value)) return `Duration.fromISO('${value.toISO()}')`;
  if (isDecimalLike(value)) return `'${value.toExponential()}'`;
  if (isBytes(value)) return `Uint8Array.of(${value.join(', ')})`;

  const inner = (item: unknown): string => toSource(item, sorted, guard);
  const join = (parts: string[]): string => (sorted ? parts.sort() : parts).join(', ');
  return guard.inside(value, () => {
    if (isMap(value)) return `new Map([${join(Array.from(value, inner))}])`;
    if (isArray(value) || isIterableObject(value)) return `[${Array.from(value, inner).join(', ')}]`;
    // A literal would take a plain __proto__ for the prototype.
    const label = (name: string): string =>
      /^[A-Za-z_$][\w$]*$/.test(name) && name !== '__proto__' ? name : `[${inner(name)}]`;
    const fields = join(
      Object.entries(value)
        .filter(([, item]) => !sorted || item !== undefined)
        .map(([name, item]) => `${label(name)}: ${inner(item)}`),
    );
    return fields ? `{ ${fields} }` : '{}';
  });
}
