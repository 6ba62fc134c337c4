import type { Stored } from '../codecs/codec.js';
import { unscaledDecimal } from '../codecs/decimal.js';
import type { AnyType } from '../types/data-type.js';
import { utf8 } from '../../support/utf8.js';
import { parseIso } from '../../time/iso.js';
import { hashBytes, hashInt, hashLong } from './murmur3.js';

const bits = new DataView(new ArrayBuffer(8));

/** Spark's `hash()` of one value. The parts of a key are chained: each result seeds the next. */
export function hashValue(type: AnyType, stored: Stored, seed: number): number {
  if (stored === null) return seed;
  switch (type.kind) {
    case 'array':
      return (stored as Stored[]).reduce<number>(
        (hash, item) => hashValue(type.elementType, item, hash),
        seed,
      );
    case 'struct':
      return (stored as Stored[]).reduce<number>(
        (hash, item, index) => hashValue(type.fields[index]!.dataType, item, hash),
        seed,
      );
    case 'map':
      return (stored as [Stored, Stored][]).reduce(
        (hash, [key, item]) => hashValue(type.valueType, item, hashValue(type.keyType, key, hash)),
        seed,
      );
    case 'string':
    case 'char':
    case 'varchar':
      return hashBytes(utf8(stored as string), seed);
    case 'binary':
      return hashBytes(stored as Uint8Array, seed);
    case 'long':
      return hashLong(BigInt(stored as number | bigint), seed);
    case 'float':
      // A NaN is hashed in Java's one form. A key has no -0.
      bits.setFloat32(0, stored as number);
      return hashInt(Number.isNaN(stored) ? 0x7fc00000 : bits.getInt32(0), seed);
    case 'double':
      bits.setFloat64(0, stored as number);
      return hashLong(Number.isNaN(stored) ? 0x7ff8n << 48n : bits.getBigInt64(0), seed);
    case 'decimal': {
      const unscaled = unscaledDecimal(stored as string);
      return type.size <= 18 ? hashLong(unscaled, seed) : hashBytes(twosComplement(unscaled), seed);
    }
    case 'date':
      return hashInt(parseIso(stored as string)!.epochMs / 86_400_000, seed);
    case 'timestamp':
      return hashLong(BigInt(stored as number) * 1000n, seed);
    case 'timestamp_ntz': {
      const { epochMs, micros } = parseIso(stored as string)!;
      return hashLong(BigInt(epochMs) * 1000n + BigInt(micros), seed);
    }
    default:
      return hashInt(Number(stored), seed);
  }
}

/** The fewest big-endian bytes that hold the value with its sign. */
function twosComplement(value: bigint): Uint8Array {
  let length = 1;
  while (BigInt.asIntN(8 * length, value) !== value) length++;
  return Uint8Array.from({ length }, (_, index) =>
    Number(BigInt.asUintN(8, value >> BigInt(8 * (length - 1 - index)))),
  );
}
