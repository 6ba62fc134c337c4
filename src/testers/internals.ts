// How the matchers and the property checks reach into a tester, even one from another copy of this package.
import { isObject } from '../support/value-kinds.js';
import type { Focus } from '../inspect/explain/finding.js';
import type { Inspected } from '../inspect/inspected.js';
import type { KeyId } from '../schema/keys/keys.js';

export const INTERNALS = Symbol.for('tws-tester.internals');
const SOURCES = Symbol.for('tws-tester.outputSources');

export interface Internals extends Inspected {
  idOf(key: unknown): KeyId;
  findings(focus: Focus): string[];
  timelineLines(focus: Focus): string[];
}

export function internalsOf(tester: unknown): Internals | undefined {
  return isObject(tester) && INTERNALS in tester ? (tester[INTERNALS] as () => Internals)() : undefined;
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
