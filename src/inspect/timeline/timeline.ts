import { counted } from '../../schema/show/phrases.js';
import type { FocusOf } from '../focus.js';
import type { InspectedQuery } from '../inspected.js';
import { pageData, renderPage } from './page.js';
import { stepLine } from './step-text.js';
import { stepsOf, type TimelineStep } from './steps.js';

const MAX_LINES = 10_000;

/** What happened in the batches within a tester's `history`. It does not change as the tester goes on. */
export interface Timeline {
  /** Oldest first. */
  readonly steps: TimelineStep[];
  /** One line for each of the last 10,000 steps. `console.log` prints the same. */
  toString(): string;
  /** One self-contained page: a picture of the run, and a lane for each key. It stays under 5 MB, and says what it leaves out. */
  toHTML(): string;
}

export function timelineOf(query: InspectedQuery, focusOf: FocusOf): Timeline {
  const steps = stepsOf(query, focusOf);
  const data = pageData(query, focusOf);
  const toString = (): string => {
    const lines = steps.slice(-MAX_LINES).map(stepLine);
    if (steps.length > MAX_LINES)
      lines.unshift(
        `Left out: ${counted(steps.length - MAX_LINES, 'earlier step')}. timeline({ key }) shows one key.`,
      );
    return lines.join('\n') || 'Nothing has happened yet.';
  };
  // Not enumerable, so that toEqual and JSON see only the data.
  return Object.defineProperties({ steps } as Timeline, {
    toString: { value: toString },
    toHTML: { value: () => renderPage(steps, data) },
    [Symbol.for('nodejs.util.inspect.custom')]: { value: toString },
  });
}
