import { showValue } from '../../support/show-value.js';
import { isArray, isMap, isPlainObject } from '../../support/value-kinds.js';
import type { ArrayType, MapType } from '../types/data-type.js';
import { toKeyId, type KeyId } from '../keys/keys.js';
import { Mismatch, notNullable, within, wrongType, type Codec, type Stored } from './codec.js';

export function encodeNullable(codec: Codec, nullable: boolean, value: unknown): Stored {
  if (value != null) return codec.encode(value);
  if (nullable) return null;
  throw notNullable(value);
}

export function arrayCodec(type: ArrayType, element: Codec): Codec {
  return {
    encode(value) {
      if (!isArray(value)) throw wrongType(type.simpleString(), value, 'an array');
      const stored: Stored[] = [];
      try {
        for (const item of value) stored.push(encodeNullable(element, type.containsNull, item));
      } catch (error) {
        throw within(`[${stored.length}]`, error);
      }
      return stored;
    },
    decode: (stored) => (stored as Stored[]).map((item) => (item === null ? null : element.decode(item))),
  };
}

export function mapCodec(type: MapType, keyCodec: Codec, valueCodec: Codec): Codec {
  const hasTextKeys = ['string', 'char', 'varchar'].includes(type.keyType.kind);
  const entriesOf = (value: unknown): Iterable<[unknown, unknown]> => {
    if (isMap(value)) return value;
    if (hasTextKeys && isPlainObject(value)) return Object.entries(value);
    throw wrongType(type.simpleString(), value, hasTextKeys ? 'a Map or a plain object' : 'a Map');
  };
  const encodeKey = (key: unknown, seen: Set<KeyId>): Stored => {
    if (key == null)
      throw new Mismatch('NULL_MAP_KEY', 'is null, which a map key cannot be. Leave that entry out.');
    const stored = keyCodec.encode(key);
    if (seen.size === seen.add(toKeyId(stored)).size) {
      throw new Mismatch(
        'DUPLICATED_MAP_KEY',
        'equals an earlier key, since keys compare by value. Keep one of them.',
      );
    }
    return stored;
  };
  return {
    encode(value) {
      const pairs: Stored[] = [];
      const seen = new Set<KeyId>();
      for (const [key, item] of entriesOf(value)) {
        let storedKey: Stored | undefined;
        try {
          storedKey = encodeKey(key, seen);
          pairs.push([storedKey, encodeNullable(valueCodec, type.valueContainsNull, item)]);
        } catch (error) {
          throw within(`[${storedKey === undefined ? 'key ' : ''}${showValue(key)}]`, error);
        }
      }
      return pairs;
    },
    decode(stored) {
      const map = new Map<unknown, unknown>();
      for (const [key, item] of stored as [Stored, Stored][]) {
        map.set(keyCodec.decode(key), item === null ? null : valueCodec.decode(item));
      }
      return map;
    },
  };
}
