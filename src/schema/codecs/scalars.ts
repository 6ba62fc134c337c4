import { showValue } from '../../support/show-value.js';
import { isBytes } from '../../support/value-kinds.js';
import { Mismatch, unchanged, wrongType, type Codec } from './codec.js';

export const booleanCodec: Codec = {
  encode(value) {
    if (typeof value === 'boolean') return value;
    throw wrongType('boolean', value, 'true or false');
  },
  decode: unchanged,
};

export function stringCodec(typeName: string, maxLength = Infinity): Codec {
  return {
    encode(value) {
      if (typeof value !== 'string') throw wrongType(typeName, value, 'a string');
      if (!value.isWellFormed()) {
        throw new Mismatch(
          'INVALID_UTF8_STRING',
          `is ${showValue(value)}, with half a surrogate pair that UTF-8 cannot hold. Cut text between characters, or call toWellFormed().`,
        );
      }
      if (value.length > maxLength && [...value].length > maxLength) {
        throw new Mismatch(
          'EXCEED_LIMIT_LENGTH',
          `is ${showValue(value)}, too long for ${typeName}. Shorten it, or use string.`,
        );
      }
      return value;
    },
    decode: unchanged,
  };
}

export const binaryCodec: Codec = {
  encode(value) {
    // Not slice(): on a Buffer it shares the memory.
    if (isBytes(value)) return new Uint8Array(value);
    throw wrongType('binary', value, 'a Uint8Array');
  },
  decode: (stored) => new Uint8Array(stored as Uint8Array),
};

export const voidCodec: Codec = {
  encode(value) {
    throw wrongType('void', value, 'null');
  },
  decode: unchanged,
};
