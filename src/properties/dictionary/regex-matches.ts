import * as fc from 'fast-check';
import { Dice } from '../dice.js';

const SAMPLES = 6;

/** A few short strings that a regular expression matches. */
export function matchesOf(pattern: string): string[] {
  try {
    // Anchored, or fast-check would put any text around the match.
    const whole = new RegExp(`^(?:${pattern.replace(/^\^|(?<!\\)\$$/g, '')})$`);
    const [arbitrary, dice] = [fc.stringMatching(whole, { size: 'xsmall' }), Dice.of(0)];
    return Array.from({ length: SAMPLES }, () => dice.draw(arbitrary).value);
  } catch {
    return []; // It cannot make matches for every pattern, such as one that looks ahead.
  }
}
