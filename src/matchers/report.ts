import { findings } from '../inspect/explain/explain.js';
import type { FocusOf } from '../inspect/focus.js';
import type { InspectedQuery } from '../inspect/inspected.js';
import { stepLine } from '../inspect/timeline/step-text.js';
import { stepsOf } from '../inspect/timeline/steps.js';
import { invalidArgument } from '../support/arguments.js';
import { internalsOf } from '../testers/internals.js';

/** The part of `this` in a matcher that Jest and Vitest share. */
export interface MatcherContext {
  equals(a: unknown, b: unknown, testers?: never[]): boolean;
  readonly customTesters?: readonly unknown[];
  readonly utils: { readonly iterableEquality: unknown };
}

export interface MatcherResult {
  pass: boolean;
  message: () => string;
  actual?: unknown;
  expected?: unknown;
}

const MAX_STEPS = 12;

/** The runner's own toEqual, so that asymmetric matchers work. Without iterableEquality, all Maps would be equal. */
export function equalsOf(context: MatcherContext): (a: unknown, b: unknown) => boolean {
  const testers = [...(context.customTesters ?? []), context.utils.iterableEquality] as never[];
  return (a, b) => context.equals(a, b, testers);
}

/** A wrong subject throws, so that `.not` cannot turn it into a pass. */
export function requireTester(matcher: string, subject: unknown): InspectedQuery {
  const internals = internalsOf(subject);
  if (internals) return internals;
  throw invalidArgument(`The subject of ${matcher}`, 'a TwsTester or a StreamTester', subject);
}

/** A failure's text, followed by the part of the explanation and the timeline that bears on it. */
export function withContext(headline: string, query: InspectedQuery | undefined, focusOf: FocusOf): string {
  const section = (title: string, lines: string[]): string =>
    lines.length === 0 ? '' : `\n\n${title}\n${lines.map((line) => `  ${line}`).join('\n')}`;
  if (!query) return headline;
  const steps = stepsOf(query, focusOf);
  const title =
    steps.length > MAX_STEPS ? `Timeline (the last ${MAX_STEPS} of ${steps.length} steps):` : 'Timeline:';
  return (
    headline +
    section('Explanation:', findings(query, focusOf)) +
    section(title, steps.slice(-MAX_STEPS).map(stepLine))
  );
}
