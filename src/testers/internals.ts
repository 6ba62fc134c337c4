// How the matchers and the property checks reach into a tester, even one from another copy of this package.
import type { InspectedQuery } from '../inspect/inspected.js';
import { isObject } from '../support/value-kinds.js';

export const INTERNALS = Symbol.for('tws-tester.internals');
const SOURCES = Symbol.for('tws-tester.outputSources');

export function internalsOf(tester: unknown): InspectedQuery | undefined {
  return isObject(tester) && INTERNALS in tester ? (tester[INTERNALS] as () => InspectedQuery)() : undefined;
}

const registry = globalThis as { [SOURCES]?: WeakMap<object, object> };

/** From now on, remembers which tester each array of output came from. Until the matchers ask, that costs nothing. */
export function trackOutputs(): WeakMap<object, object> {
  return (registry[SOURCES] ??= new WeakMap());
}

export function noteSource<Output extends object>(output: Output, tester: object): Output {
  registry[SOURCES]?.set(output, tester);
  return output;
}
