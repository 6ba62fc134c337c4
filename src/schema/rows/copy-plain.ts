import { NestingGuard } from '../../support/nesting.js';
import { isArray, isBytes, isDate, isMap, isPlainObject } from '../../support/value-kinds.js';

/** A deep copy of a value that has no schema. An instance of any other class is shared, since a copy would lose its methods. */
export function copyPlain(value: unknown, guard = new NestingGuard('A value')): unknown {
  const inner = (item: unknown): unknown => copyPlain(item, guard);
  if (isArray(value)) return guard.inside(value, () => value.map(inner));
  if (isPlainObject(value))
    return guard.inside(value, () =>
      Object.fromEntries(Object.entries(value).map(([name, item]) => [name, inner(item)])),
    );
  if (isMap(value))
    return guard.inside(value, () => new Map(Array.from(value, ([key, item]) => [inner(key), inner(item)])));
  if (isDate(value)) return new Date(value.getTime());
  return isBytes(value) ? new Uint8Array(value) : value;
}
