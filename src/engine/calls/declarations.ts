// The checks that Spark makes when a state variable is declared.
import { checkOptions, invalidArgument } from '../../support/arguments.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import type { StateOptions } from '../../job/processors/handle.js';
import type { TimeMode } from '../../job/modes.js';
import { partsOf, toType, type AnyType } from '../../schema/types/data-type.js';
import { checkAvroNames, checkAvroNullable, checkAvroType } from '../../state/evolution/avro.js';
import type { StateEncoding } from '../../state/evolution/schema-change.js';
import { toDurationMs } from '../../time/duration.js';

const UNSTORABLE: Partial<Record<AnyType['kind'], string>> = {
  char: 'Use string.',
  varchar: 'Use string.',
  interval: 'Keep milliseconds in a long.',
  dayTimeInterval: 'Keep milliseconds in a long.',
  yearMonthInterval: 'Keep months in an int.',
};

export function checkStateName(name: string): void {
  if (typeof name !== 'string') throw invalidArgument('The name of a state variable', 'a string', name);
  if (name === '' || name !== name.trim() || name === 'default') {
    throw new TwsError(
      'STATE_STORE_CANNOT_USE_COLUMN_FAMILY_WITH_INVALID_NAME',
      `A state variable cannot be called ${showValue(name)}. Choose a name that is not empty or 'default', and has no space at either end.`,
    );
  }
  if (name.startsWith('$')) {
    throw new TwsError(
      'STATE_STORE_CANNOT_CREATE_COLUMN_FAMILY_WITH_RESERVED_CHARS',
      `A state variable cannot be called ${showValue(name)}: Spark reserves a leading $. Choose another name.`,
    );
  }
}

/** init runs for each partition of each batch, and need not walk its schemas each time. */
const checkedTypes = { unsaferow: new WeakSet<AnyType>(), avro: new WeakSet<AnyType>() };

export function toStateType(
  name: string,
  schema: unknown,
  encoding: StateEncoding,
  role: 'key' | 'value',
): AnyType {
  const what = `The ${role} schema of state '${name}'`;
  const type = toType(what, schema);
  if (encoding === 'avro' && role === 'value') checkAvroNullable(what, type);
  if (checkedTypes[encoding].has(type)) return type;
  checkStorable(what, type);
  checkAvroNames(what, type);
  if (encoding === 'avro') checkAvroType(what, type);
  checkedTypes[encoding].add(type);
  return type;
}

/** A group function's state is never Avro, so any field name will do. */
export function checkGroupStateType(type: AnyType): void {
  checkStorable("The value schema of state 'state'", type);
}

function checkStorable(what: string, type: AnyType): void {
  const remedy = UNSTORABLE[type.kind];
  if (remedy) {
    throw new TwsError(
      type.kind.endsWith('char') ? 'UNSUPPORTED_DATA_TYPE_FOR_ENCODER' : 'UNSUPPORTED_DATATYPE',
      `${what} has the type ${type.simpleString()}, which state cannot hold. ${remedy}`,
    );
  }
  for (const part of partsOf(type)) checkStorable(what, part);
}

export function toTtlMs(name: string, options: StateOptions | undefined, timeMode: TimeMode): number {
  if (options === undefined) return 0;
  checkOptions(`state ${showValue(name)}`, options, ['ttl']);
  const { ttl = 0 } = options;
  const what = `The ttl of state ${showValue(name)}`;
  const ms = ttl === null ? -1 : toDurationMs(what, ttl);
  if (ms !== 0 && timeMode !== 'ProcessingTime') {
    throw new TwsError(
      'STATEFUL_PROCESSOR_INCORRECT_TIME_MODE_TO_ASSIGN_TTL',
      `${what} needs timeMode 'ProcessingTime', but it is '${timeMode}'. Change the mode, or clear the state from a timer.`,
    );
  }
  if (ms < 0) {
    throw new TwsError(
      'STATEFUL_PROCESSOR_TTL_DURATION_MUST_BE_POSITIVE',
      `${what} is ${showValue(ttl)}. Give a positive duration, or leave it out.`,
    );
  }
  return ms;
}
