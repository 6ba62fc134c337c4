import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';

// Each unit, with what stands before it in a literal and the most that it holds when it is not the first.
const FAMILIES = [
  [
    ['year', '', Infinity],
    ['month', '-', 11],
  ],
  [
    ['day', '', Infinity],
    ['hour', ' ', 23],
    ['minute', ':', 59],
    ['second', ':', 59],
  ],
] as const;

/** Rewrites an SQL literal, such as `interval '1 2:03' day to minute`, as plain terms. Other text is kept. */
export function expandIntervalLiteral(what: string, text: string): string {
  const match = /^interval\s+([-+]?)\s*'([-+]?)([^']*)'\s+([a-z]+?)s?(?:\s+to\s+([a-z]+?)s?)?$/.exec(
    text.trim().toLowerCase(),
  );
  if (!match) return text;
  const [, outerSign, innerSign, body = '', from, to = from] = match;
  const sign = (outerSign === '-') === (innerSign === '-') ? '' : '-';
  if (to === from) return `${sign}${body} ${from}`;

  for (const family of FAMILIES) {
    const indexOf = (unit: string | undefined): number => family.findIndex(([name]) => name === unit);
    const units = indexOf(from) < 0 ? [] : family.slice(indexOf(from), indexOf(to) + 1);
    const pattern = units.map(([, separator], index) => `${index === 0 ? '' : separator}([\\d.]+)`).join('');
    const amounts = new RegExp(`^${pattern}$`).exec(body)?.slice(1);
    if (
      amounts?.length &&
      units.every(([, , most], index) => index === 0 || parseInt(amounts[index]!) <= most)
    ) {
      return units.map(([name], index) => `${sign}${amounts[index]} ${name}`).join(' ');
    }
  }
  throw new TwsError(
    'INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING',
    `${what} is ${showValue(text)}, whose value does not match its units. Write it like '1 day 2 hours'.`,
  );
}
