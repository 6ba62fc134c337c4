// The rules of Spark's 'avro' state encoding. Nothing is really encoded.
import { codecFor } from '../../schema/codecs/codec-for.js';
import { Mismatch, NOT_NULLABLE, within, type Codec, type Stored } from '../../schema/codecs/codec.js';
import { partsOf, type AnyType, type AtomicType } from '../../schema/types/data-type.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { utf8 } from '../../support/utf8.js';

export type Convert = (stored: Stored) => Stored;

const same: Convert = (stored) => stored;

const WIDENINGS: Record<string, Convert> = {
  'integer long': same,
  'integer float': (stored) => Math.fround(stored as number),
  'integer double': same,
  'long float': (stored) => Math.fround(Number(stored)),
  'long double': Number,
  'float double': same,
  'string binary': (stored) => utf8(stored as string),
  'binary string': (stored) => new TextDecoder('utf-8', { ignoreBOM: true }).decode(stored as Uint8Array),
};

/** Reads a value written as `from` as a value of `to`, or gives undefined if that cannot be done. */
export function avroReader(from: AnyType, to: AnyType): Convert | undefined {
  const convert = nonNullReader(from, to);
  return convert && ((stored) => (stored === null ? null : convert(stored)));
}

function nonNullReader(from: AnyType, to: AnyType): Convert | undefined {
  if (from.kind === 'array' && to.kind === 'array') {
    const element = avroReader(from.elementType, to.elementType);
    return element && ((stored) => (stored as Stored[]).map(element));
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const value = avroReader(from.valueType, to.valueType);
    return value && ((stored) => (stored as [Stored, Stored][]).map(([key, item]) => [key, value(item)]));
  }
  if (from.kind === 'struct' && to.kind === 'struct') {
    const fields = to.fields.map(({ name, dataType }): Convert | undefined => {
      const index = from.fields.findIndex((field) => field.name === name);
      if (index < 0) return () => null;
      const read = avroReader(from.fields[index]!.dataType, dataType);
      return read && ((stored) => read((stored as Stored[])[index]!));
    });
    return fields.every((read) => read !== undefined)
      ? (stored) => fields.map((read) => read(stored))
      : undefined;
  }
  if (from.kind === 'decimal' && to.kind === 'decimal') {
    // Spark would take another scale too, and read 1.50 as 15.0.
    return from.scale === to.scale && from.size <= to.size && bytesOf(from) === bytesOf(to)
      ? same
      : undefined;
  }
  return from.kind === to.kind ? same : WIDENINGS[`${from.kind} ${to.kind}`];
}

/** Avro gives a decimal a fixed size, which cannot change. */
function bytesOf(decimal: AtomicType): number {
  return Math.ceil((decimal.size * Math.log2(10) + 1) / 8);
}

/** Refuses the types that Spark fails on under this encoding. */
export function checkAvroType(what: string, type: AnyType): void {
  const refuse = (problem: string): TwsError =>
    new TwsError('UNSUPPORTED_DATATYPE', `${what} has ${problem} under stateEncoding 'avro'.`);
  if (type.kind === 'byte' || type.kind === 'short')
    throw refuse(`a ${type.simpleString()}. Use int: Spark cannot keep it`);
  if (type.kind === 'map' && type.keyType.kind !== 'string') {
    throw refuse(`a ${type.simpleString()}. Use string keys, or a MapState: Spark can keep no other map`);
  }
  for (const part of partsOf(type)) checkAvroType(what, part);
}

/** Spark derives an Avro schema from a processor's key and state under either encoding. */
export function checkAvroNames(what: string, type: AnyType, hint?: (name: string) => string): void {
  const oddName =
    type.kind === 'struct'
      ? type.fieldNames().find((name) => !/^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(name))
      : undefined;
  if (oddName !== undefined) {
    throw new TwsError(
      'UNSUPPORTED_DATATYPE',
      `${what} has the field ${showValue(oddName)}, which Spark cannot keep in state. Start a name with a letter or _, and go on with those or digits.${hint?.(oddName) ?? ''}`,
    );
  }
  for (const part of partsOf(type)) checkAvroNames(what, part);
}

export function checkAvroNullable(what: string, type: AnyType): void {
  const required = type.kind === 'struct' && type.fields.find((field) => !field.nullable);
  if (!required) return;
  throw new TwsError(
    'TRANSFORM_WITH_STATE_SCHEMA_MUST_BE_NULLABLE',
    `${what} has the field ${showValue(required.name)} as not null, which stateEncoding 'avro' does not allow. Remove the not null.`,
  );
}

/** Spark's Avro schemas let a field be null, but not an array's element or a map's value. */
export function avroCodec(type: AnyType): Codec {
  const codec = codecFor(type);
  return {
    encode(value) {
      const stored = codec.encode(value);
      refuseNullParts(type, stored);
      return stored;
    },
    decode: (stored) => codec.decode(stored),
  };
}

function refuseNullParts(type: AnyType, stored: Stored): void {
  if (stored === null || 'typeName' in type) return;
  (stored as Stored[]).forEach((item, index) => {
    const [step, partType, part] =
      type.kind === 'struct'
        ? [`.${type.fields[index]!.name}`, type.fields[index]!.dataType, item]
        : type.kind === 'array'
          ? [`[${index}]`, type.elementType, item]
          : [`[${showValue((item as Stored[])[0])}]`, type.valueType, (item as Stored[])[1]!];
    try {
      if (part === null && type.kind !== 'struct') {
        throw new Mismatch(
          NOT_NULLABLE,
          "is null, which an array or a map cannot hold under stateEncoding 'avro'. Leave it out.",
        );
      }
      refuseNullParts(partType, part);
    } catch (error) {
      throw within(step, error);
    }
  });
}
