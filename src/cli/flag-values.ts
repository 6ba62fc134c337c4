// Each reads the text after a flag, or tells Commander what is wrong with it.
import { InvalidArgumentError } from 'commander';
import { MODES, TIME_UNITS, type Mode, type TimeUnitRule } from '../ingest/options.js';

export function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (!/^0*[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number, 1 or more.');
    if (Number(text) > most) throw new InvalidArgumentError(`Give ${most} at most.`);
    return Number(text);
  };
}

export function delimiter(text: string): string {
  if (text === 'tab' || text === '\\t') return '\t';
  if (/^[^"\r\n]$/u.test(text)) return text;
  throw new InvalidArgumentError('Give one character other than a quote or a line break, or "tab".');
}

export function escape(text: string): string {
  if (/^[^\r\n]$/.test(text)) return text;
  throw new InvalidArgumentError(
    `Give one character other than a line break. Most shells need quotes around a backslash: '\\'.`,
  );
}

/** In any case, since Spark's manual has them in capitals. */
export function mode(text: string): Mode {
  const found = MODES.find((mode) => mode === text.toLowerCase());
  if (found) return found;
  throw new InvalidArgumentError(`Allowed choices are ${MODES.join(', ')}.`);
}

export function timeUnit(text: string, earlier: readonly TimeUnitRule[] = []): TimeUnitRule[] {
  const [, column, name] = /^(?:(.+)=)?(.*)$/s.exec(text)!;
  const unit = TIME_UNITS.find((unit) => unit === name);
  if (unit) return [...earlier, { column, unit }];
  throw new InvalidArgumentError(
    `Give one of ${TIME_UNITS.join(', ')}, alone or after a column, as in created=ms.`,
  );
}
