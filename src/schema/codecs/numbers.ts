import { showValue } from '../../support/show-value.js';
import { Mismatch, unchanged, wrongType, type Codec } from './codec.js';

const WHOLE = 'a whole number';

export function wholeNumberCodec(typeName: string, bits: number): Codec {
  const limit = 2 ** (bits - 1);
  return {
    encode(value) {
      const number = typeof value === 'bigint' ? Number(value) : value;
      if (typeof number !== 'number' || !Number.isInteger(number)) throw wrongType(typeName, value, WHOLE);
      if (number < -limit || number >= limit) throw outOfBounds(typeName, value, `${-limit} to ${limit - 1}`);
      return number + 0; // Not -0, which Spark's whole numbers lack.
    },
    decode: unchanged,
  };
}

export function longCodec(readsAsBigInt: boolean): Codec {
  return {
    encode(value) {
      if (Number.isSafeInteger(value)) return (value as number) + 0;
      if (typeof value !== 'bigint' && !Number.isInteger(value)) throw wrongType('bigint', value, WHOLE);
      const exact = BigInt(value as bigint | number);
      if (BigInt.asIntN(64, exact) !== exact) throw outOfBounds('bigint', value, '-2^63 to 2^63 - 1');
      if (Number.isSafeInteger(Number(exact))) return Number(exact);
      if (readsAsBigInt && typeof value === 'bigint') return value;
      throw pastSafeRange(value);
    },
    decode(stored) {
      if (readsAsBigInt) return BigInt(stored as bigint | number);
      if (typeof stored === 'bigint') throw pastSafeRange(stored);
      return stored;
    },
  };
}

export const doubleCodec: Codec = {
  encode(value) {
    if (typeof value === 'number') return value;
    throw wrongType('double', value, 'a number');
  },
  decode: unchanged,
};

export const floatCodec: Codec = {
  encode(value) {
    if (typeof value !== 'number') throw wrongType('float', value, 'a number');
    const rounded = Math.fround(value);
    if (Number.isFinite(value) && !Number.isFinite(rounded))
      throw outOfBounds('float', value, '-3.4e38 to 3.4e38');
    return rounded;
  },
  decode: unchanged,
};

function outOfBounds(typeName: string, value: unknown, range: string): Mismatch {
  return new Mismatch(
    'VALUE_OUT_OF_BOUNDS',
    `is ${showValue(value)}, but ${typeName} holds ${range}. Use a wider type.`,
  );
}

function pastSafeRange(value: unknown): Mismatch {
  return new Mismatch(
    'LONG_EXCEEDS_SAFE_INTEGER',
    `is ${showValue(value)}, and a number is not exact from 2^53 on. ` +
      "Wrap the schema in withBigInt(), as in withBigInt('id long'), and use bigint values.",
  );
}
