// What Spark allows when a variable is declared again, which in practice is at a restart.
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import type { Stored } from '../../schema/codecs/codec.js';
import { partsOf, StructType, type AnyType } from '../../schema/types/data-type.js';
import { avroReader, type Convert } from './avro.js';
import type { Definition } from '../variables/variable.js';

/** How Spark lays out state. Under `'unsaferow'` fields match by position, and under `'avro'` by name. */
export type StateEncoding = 'unsaferow' | 'avro';

const MAX_SCHEMAS = 16;

/** Whether data laid out as `before` can be read as `after`. Spark lets a field gain `not null`, but not lose it. */
export function sameLayout(before: AnyType, after: AnyType): boolean {
  if ('typeName' in before || 'typeName' in after) return before.json() === after.json();
  const [partsBefore, partsAfter] = [partsOf(before), partsOf(after)];
  const [nullsBefore, nullsAfter] = [nullabilityOf(before), nullabilityOf(after)];
  return (
    before.kind === after.kind &&
    partsBefore.length === partsAfter.length &&
    partsBefore.every(
      (part, index) => (nullsBefore[index] || !nullsAfter[index]) && sameLayout(part, partsAfter[index]!),
    )
  );
}

function nullabilityOf(type: AnyType): boolean[] {
  if (type.kind === 'struct') return type.fields.map((field) => field.nullable);
  return type.kind === 'map' ? [false, type.valueContainsNull] : [type.kind === 'array' && type.containsNull];
}

/** Spark stores only structs. To it, a bare type is a struct with one field, called value. */
export function asStruct(type: AnyType): StructType {
  return type.kind === 'struct' ? type : new StructType().add('value', type);
}

/** Both bare, or both structs. */
function alike(a: AnyType, b: AnyType): [AnyType, AnyType] {
  return a.kind === 'struct' || b.kind === 'struct' ? [asStruct(a), asStruct(b)] : [a, b];
}

export function isSameToSpark(a: AnyType, b: AnyType): boolean {
  const [first, second] = alike(a, b);
  return first.equals(second);
}

/** Converts values that were written as `before`, or gives undefined if they cannot be read as `after`. */
export function converter(encoding: StateEncoding, before: AnyType, after: AnyType): Convert | undefined {
  const [from, to] = alike(before, after);
  const convert =
    encoding === 'avro'
      ? avroReader(from, to)
      : sameLayout(from, to)
        ? (stored: Stored) => stored
        : undefined;
  if (!convert) return undefined;
  return (stored) => {
    const struct = convert(from === before ? stored : [stored]);
    return to === after ? struct : (struct as Stored[])[0]!;
  };
}

/** Throws if `after` cannot take over from `before`, whose earlier value types were `earlierTypes`. */
export function checkChange(
  encoding: StateEncoding,
  before: Definition,
  earlierTypes: readonly AnyType[],
  after: Definition,
): void {
  const refuse = (condition: string, problem: string, remedy = ''): TwsError =>
    new TwsError(
      condition,
      `State ${showValue(after.name)} ${problem}. ${remedy}Keep it as it was, or declare a variable with a new name.`,
    );
  if (before.kind !== after.kind) {
    throw refuse(
      'STATE_STORE_INVALID_VARIABLE_TYPE_CHANGE',
      `was a ${before.kind} and is now a ${after.kind}`,
    );
  }
  if (before.mapKeyType && !converter('unsaferow', before.mapKeyType, after.mapKeyType!)) {
    throw refuse(
      'STATE_STORE_KEY_SCHEMA_NOT_COMPATIBLE',
      `had map keys of ${textOf(before.mapKeyType)} and now has ${textOf(after.mapKeyType!)}`,
    );
  }

  const condition =
    encoding === 'avro'
      ? 'STATE_STORE_INVALID_VALUE_SCHEMA_EVOLUTION'
      : 'STATE_STORE_VALUE_SCHEMA_NOT_COMPATIBLE';
  if (before.ttlMs > 0 !== after.ttlMs > 0) {
    throw refuse(
      condition,
      `has ${after.ttlMs > 0 ? 'gained' : 'lost'} its ttl, which changes how Spark stores it`,
    );
  }
  const types = [...earlierTypes, before.valueType];
  const unreadable = types.findLast((type) => !converter(encoding, type, after.valueType));
  if (unreadable) {
    throw refuse(
      condition,
      `was saved as ${textOf(unreadable)}, which cannot be read as ${textOf(after.valueType)}`,
      encoding === 'avro'
        ? "Under 'avro', a field may be added, removed, moved or widened. "
        : "Under 'unsaferow', a field may only be renamed; stateEncoding 'avro' allows more, but only if the query had it from its first start. ",
    );
  }
  if (types.length >= MAX_SCHEMAS && !isSameToSpark(before.valueType, after.valueType)) {
    throw refuse(
      'STATE_STORE_VALUE_SCHEMA_EVOLUTION_THRESHOLD_EXCEEDED',
      `has had ${MAX_SCHEMAS} schemas, which is Spark's limit`,
    );
  }
}

function textOf(type: AnyType): string {
  return showValue(type.kind === 'struct' ? type.toDDL() : type.simpleString());
}
