import { ON_ALL } from '../inspect/focus.js';
import { leftoversOf } from '../inspect/leftovers.js';
import { requireTester, withContext, type MatcherResult } from './report.js';

export function toBeDrained(subject: unknown): MatcherResult {
  const internals = requireTester('toBeDrained', subject);
  const { focusOf, lines } = leftoversOf(internals);
  const pass = lines.length === 0;
  const headline = pass
    ? 'Expected some state or timers to be left, but there are none.'
    : `Expected no state and no timers, but these are left:\n  ${lines.join('\n  ')}`;
  return { pass, message: () => withContext(headline, internals, pass ? ON_ALL : focusOf) };
}
