// PySpark forgets the order of a map's entries on their way into state. Ours are ascending, here and on Spark.
import type { Codec, Stored } from '../../schema/codecs/codec.js';
import { compareStored } from '../../schema/codecs/compare-stored.js';
import { partsOf, type AnyType } from '../../schema/types/data-type.js';

export function hasMap(type: AnyType): boolean {
  return type.kind === 'map' || partsOf(type).some(hasMap);
}

export function withOrderedMaps(type: AnyType, codec: Codec): Codec {
  if (!hasMap(type)) return codec;
  return {
    encode: (value) => orderMaps(type, codec.encode(value)),
    decode: (stored) => codec.decode(stored),
  };
}

export function orderMaps(type: AnyType, stored: Stored): Stored {
  if (stored === null) return null;
  switch (type.kind) {
    case 'array':
      return (stored as Stored[]).map((item) => orderMaps(type.elementType, item));
    case 'struct':
      return (stored as Stored[]).map((item, index) => orderMaps(type.fields[index]!.dataType, item));
    case 'map':
      return (stored as [Stored, Stored][])
        .map(([key, item]): [Stored, Stored] => [
          orderMaps(type.keyType, key),
          orderMaps(type.valueType, item),
        ])
        .sort(([a], [b]) => compareStored(type.keyType, a, b));
    default:
      return stored;
  }
}
