import type { AnyType } from '../types/data-type.js';
import { compareKeys, compareParts } from '../keys/keys.js';
import type { Stored } from './codec.js';
import { unscaledDecimal } from './decimal.js';

/** Ascending order of stored values. The type is needed because a decimal is stored as text. */
export function compareStored(type: AnyType, a: Stored, b: Stored): number {
  if (a === null || b === null) return compareKeys(a, b);
  switch (type.kind) {
    case 'decimal':
      return compareKeys(unscaledDecimal(a as string), unscaledDecimal(b as string));
    case 'array':
      return compareParts(a as Stored[], b as Stored[], (x, y) => compareStored(type.elementType, x, y));
    case 'struct':
      return compareParts(a as Stored[], b as Stored[], (x, y, index) =>
        compareStored(type.fields[index]!.dataType, x, y),
      );
    default:
      return compareKeys(a, b);
  }
}
