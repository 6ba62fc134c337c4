import { holderOfVariable } from '../inspect/find-holder.js';
import { focusOnId } from '../inspect/focus.js';
import { cellText } from '../schema/show/value-table.js';
import { showValue } from '../support/show-value.js';
import { isArray, isPlainObject } from '../support/value-kinds.js';
import { equalsOf, requireTester, withContext, type MatcherContext, type MatcherResult } from './report.js';

export function toHaveState(
  this: MatcherContext,
  subject: unknown,
  name: string,
  key: unknown,
  ...value: [expected?: unknown]
): MatcherResult {
  const internals = requireTester('toHaveState', subject);
  const holder = holderOfVariable(internals, 'toHaveState', name);
  const variable = holder.store.variable('toHaveState', name);
  const { kind } = variable.definition;
  const id = holder.keys.idOf(key);
  const [actual, exists] = [variable.peek(id), variable.exists(id)];
  const expected = kind === 'MapState' ? asMap(value[0]) : value[0];

  const pass =
    value.length === 0 ? exists : expected === undefined ? !exists : equalsOf(this)(actual, expected);
  const wanted =
    value.length === 0 ? 'to exist' : expected === undefined ? 'to be absent' : `to be ${cellText(expected)}`;
  const headline = (): string =>
    `Expected state ${showValue(name)} of key ${showValue(key)} ${pass ? 'not ' : ''}${wanted}, but it is ${exists ? cellText(actual) : 'absent'}.`;
  return {
    pass,
    message: () => withContext(headline(), internals, focusOnId(holder, id, name)),
    ...(!pass && value.length > 0 && { actual, expected }),
  };
}

function asMap(expected: unknown): unknown {
  if (isPlainObject(expected) && !('asymmetricMatch' in expected)) return new Map(Object.entries(expected));
  return isArray(expected) && expected.every(isArray) ? new Map(expected as [unknown, unknown][]) : expected;
}
