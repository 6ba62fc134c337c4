import { TwsError } from '../../support/tws-error.js';
import type { AnyType } from '../types/data-type.js';
import type { Codec } from './codec.js';
import { arrayCodec, mapCodec } from './collections.js';
import { compileStruct } from './compile-struct.js';
import { decimalCodec } from './decimal.js';
import { doubleCodec, floatCodec, longCodec, wholeNumberCodec } from './numbers.js';
import { binaryCodec, booleanCodec, stringCodec, voidCodec } from './scalars.js';
import { structCodec } from './struct.js';
import { dateCodec, intervalCodec, timestampCodec, timestampNtzCodec } from './temporal.js';

const built = new WeakMap<AnyType, Codec>();

export function codecFor(type: AnyType): Codec {
  let codec = built.get(type);
  if (!codec) built.set(type, (codec = build(type)));
  return codec;
}

function build(type: AnyType): Codec {
  switch (type.kind) {
    case 'boolean':
      return booleanCodec;
    case 'byte':
      return wholeNumberCodec('tinyint', 8);
    case 'short':
      return wholeNumberCodec('smallint', 16);
    case 'integer':
      return wholeNumberCodec('int', 32);
    case 'long':
      return longCodec(type.readsAsBigInt);
    case 'float':
      return floatCodec;
    case 'double':
      return doubleCodec;
    case 'decimal':
      return decimalCodec(type.size, type.scale);
    case 'string':
      return stringCodec('string');
    case 'char':
    case 'varchar':
      return stringCodec(type.typeName, type.size);
    case 'binary':
      return binaryCodec;
    case 'date':
      return dateCodec;
    case 'timestamp':
      return timestampCodec;
    case 'timestamp_ntz':
      return timestampNtzCodec;
    case 'interval':
    case 'dayTimeInterval':
    case 'yearMonthInterval':
      return intervalCodec(type.typeName);
    case 'void':
      return voidCodec;
    case 'variant':
      throw new TwsError(
        'UNSUPPORTED_DATATYPE',
        'Values of type variant are not supported. Keep them as JSON in a string.',
      );
    case 'array':
      return arrayCodec(type, codecFor(type.elementType));
    case 'map':
      return mapCodec(type, codecFor(type.keyType), codecFor(type.valueType));
    case 'struct': {
      const codecs = type.fields.map((field) => codecFor(field.dataType));
      return compileStruct(type, codecs, structCodec(type, codecs));
    }
  }
}
