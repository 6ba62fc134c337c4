import type { Stored } from '../../schema/codecs/codec.js';
import { compareStored } from '../../schema/codecs/compare-stored.js';
import { decimalText, unscaledDecimal } from '../../schema/codecs/decimal.js';
import { toType, type AnyType, type AtomicType, type StructType } from '../../schema/types/data-type.js';
import { hasMap } from '../../state/variables/ordered-maps.js';
import { invalidArgument } from '../../support/arguments.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { columnType } from '../column-type.js';

// The five aggregates, on stored values, with Spark's types and its buffers.
const MAX_PRECISION = 38;
const WHOLE_NUMBERS = ['byte', 'short', 'integer', 'long'];

/** One field of an aggregate's state. */
export interface Accumulator {
  readonly name: string;
  readonly type: AnyType;
  readonly initial: Stored;
  /** What a value that is not null adds. */
  part(value: Stored): Stored;
  /** Neither is null. */
  combine(a: Stored, b: Stored): Stored;
}

export interface Aggregate {
  readonly func: string;
  /** Undefined for `count(*)`. */
  readonly column: string | undefined;
  readonly type: AnyType;
  readonly buffers: readonly Accumulator[];
  result(buffers: readonly Stored[]): Stored;
}

type Recipe = (type: AnyType, text: string) => Pick<Aggregate, 'type' | 'buffers' | 'result'>;

const typeOf = (ddl: string): AnyType => toType('A type', ddl);
const decimalOf = (precision: number, scale: number): AnyType =>
  typeOf(`decimal(${Math.min(MAX_PRECISION, precision)},${Math.min(MAX_PRECISION, scale)})`);
const same = (value: Stored): Stored => value;
const add = (a: Stored, b: Stored): number => (a as number) + (b as number);
const only = (buffer: Accumulator): ReturnType<Recipe> => ({
  type: buffer.type,
  buffers: [buffer],
  result: ([value]) => value!,
});
const counter = (): Accumulator => ({
  name: 'count',
  type: typeOf('long'),
  initial: 0,
  part: () => 1,
  combine: add,
});

const RECIPES: Record<string, Recipe> = {
  count: () => only(counter()),
  sum: (type, text) => only(sumOf(type, text)),
  min: (type, text) => only(extremeOf('min', type, text, -1)),
  max: (type, text) => only(extremeOf('max', type, text, 1)),
  avg(type, text) {
    const sum = sumOf(type, text);
    if (type.kind === 'decimal') return decimalAverage(type, sum, text);
    return {
      type: typeOf('double'),
      buffers: [{ ...doubleSum(), initial: 0 }, counter()],
      result: ([total, count]) => (count === 0 ? null : (total as number) / (count as number)),
    };
  },
};

/** Reads text such as `'sum(amount)'`. */
export function readAggregate(name: string, text: unknown, input: StructType): Aggregate {
  const [, given = '', argument = ''] =
    (typeof text === 'string' && /^\s*(\w+)\s*\((.*)\)\s*$/s.exec(text)) || [];
  const func = given.toLowerCase();
  const column = input.fieldNames().includes(argument) ? argument : argument.trim();
  if (!Object.hasOwn(RECIPES, func) || column === '' || (column === '*' && func !== 'count')) {
    throw invalidArgument(
      `The aggregate ${showValue(name)}`,
      "'count(*)', or count, sum, min, max or avg of one column, as in 'sum(amount)' (withColumn() can work out such a column)",
      text,
    );
  }
  if (/^distinct\s/i.test(column) && !input.fieldNames().includes(column)) {
    throw invalidArgument(
      `The aggregate ${showValue(name)}`,
      'without distinct, which Spark refuses on a stream (use dropDuplicates() before it)',
      text,
    );
  }
  if (column === '*') return { func, column: undefined, ...only(counter()) };
  const label = `${func}(${column})`;
  return { func, column, ...RECIPES[func]!(columnType(label, column, input), label) };
}

// Adding 0 turns -0 into 0, as Spark's sum does.
function doubleSum(): Accumulator {
  return {
    name: 'sum',
    type: typeOf('double'),
    initial: null,
    part: (value) => Number(value) + 0,
    combine: add,
  };
}

function sumOf(type: AnyType, text: string): Accumulator {
  if (type.kind === 'float' || type.kind === 'double') return doubleSum();
  const sum = { name: 'sum', initial: null, part: same };
  if (WHOLE_NUMBERS.includes(type.kind))
    return {
      ...sum,
      type: type.kind === 'long' ? type : typeOf('long'),
      combine: (a, b) => addLongs(a, b, text),
    };
  if (type.kind !== 'decimal') throw unfit(text, type, 'a number');
  const wide = decimalOf(type.size + 10, type.scale) as AtomicType;
  const combine = (a: Stored, b: Stored): Stored =>
    fitDecimal(unscaledDecimal(a as string) + unscaledDecimal(b as string), wide, text);
  return { ...sum, type: wide, combine };
}

function addLongs(a: Stored, b: Stored, text: string): Stored {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b;
  const exact = BigInt(a as number | bigint) + BigInt(b as number | bigint);
  if (BigInt.asIntN(64, exact) !== exact) throw overflow(text, 'bigint');
  return Number.isSafeInteger(Number(exact)) ? Number(exact) : exact;
}

function decimalAverage(input: AtomicType, sum: Accumulator, text: string): ReturnType<Recipe> {
  const type = decimalOf(input.size + 4, input.scale + 4) as AtomicType;
  return {
    type,
    buffers: [{ ...sum, initial: decimalText(0n, input.scale) }, counter()],
    result([total, count]) {
      if (count === 0) return null;
      const scaled = unscaledDecimal(total as string) * 10n ** BigInt(type.scale - input.scale);
      const divisor = BigInt(count as number);
      // Half is rounded away from zero.
      return fitDecimal((2n * scaled + (scaled < 0n ? -divisor : divisor)) / (2n * divisor), type, text);
    },
  };
}

function fitDecimal(unscaled: bigint, type: AtomicType, text: string): string {
  if ((unscaled < 0n ? -unscaled : unscaled) >= 10n ** BigInt(type.size))
    throw overflow(text, type.simpleString());
  return decimalText(unscaled, type.scale);
}

function extremeOf(name: string, type: AnyType, text: string, sign: number): Accumulator {
  if (hasMap(type) || type.kind === 'interval') throw unfit(text, type, 'a type that has an order');
  return {
    name,
    type,
    initial: null,
    part: same,
    combine: (a, b) => (sign * compareStored(type, b, a) > 0 ? b : a),
  };
}

function unfit(text: string, type: AnyType, needed: string): TwsError {
  return new TwsError(
    'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE',
    `${text} needs ${needed}, but the column is of type ${type.simpleString()}. Convert it with withColumn() first.`,
  );
}

function overflow(text: string, typeName: string): TwsError {
  return new TwsError(
    'ARITHMETIC_OVERFLOW',
    `${text} no longer fits ${typeName}. Make the column a double, with withColumn().`,
  );
}
