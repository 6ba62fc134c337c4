import type { DecimalMark } from '../options.js';
import type { Readings } from './convention.js';

const WITHOUT_MARK = /^-?\d+$/;

const grammar = (mark: string, group: string): RegExp =>
  new RegExp(
    // Groups of three, or of two and then three as in India.
    `^(\\d*|[1-9]\\d{0,2}(?:[${group} '’]\\d{3})+|[1-9]\\d?(?:[${group}]\\d\\d)+[${group}]\\d{3})` +
      `(?:[${mark}](\\d*))?(e[-+]?\\d+)?$`,
    'i',
  );
const GRAMMARS = [
  ['point', grammar('.', ',')],
  ['comma', grammar(',', '.')],
] as const;

/**
 * A number as JavaScript writes it, with every digit kept: one text if the decimal mark does not matter,
 * or else its readings. Undefined if the text is no number.
 */
export function readNumberText(given: string): string | Readings<DecimalMark, string> | undefined {
  if (WITHOUT_MARK.test(given)) return given;
  const text = given
    .replace(/[\uFF0B-\uFF19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u00A0\u2009\u202F]/g, ' ')
    .replace('\u2212', '-')
    // As accountants and their programs write a loss.
    .replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2');
  const sign = text.startsWith('-') ? '-' : '';
  const unsigned = text.replace(/^[-+]/, '');
  if (/^nan$/i.test(text)) return 'NaN';
  if (/^(inf|infinity|∞)$/i.test(unsigned)) return `${sign}Infinity`;

  const readings: Readings<DecimalMark, string> = {};
  for (const [mark, pattern] of GRAMMARS) {
    const [, whole, fraction, exponent = ''] = pattern.exec(unsigned) ?? [];
    if (whole || fraction)
      readings[mark] = `${sign}${whole!.replace(/\D/g, '') || 0}${fraction ? `.${fraction}` : ''}${exponent}`;
  }
  return readings.point === readings.comma ? readings.point : readings;
}

const MAX_DIGITS = 40;

/** A number's text times 10 to the `shift`, cut to a whole number. Undefined if it is not finite, or vast. */
export function wholePart(text: string, shift = 0): { whole: bigint; isExact: boolean } | undefined {
  const [, sign, before, fraction = '', exponent = 0] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(text) ?? [];
  if (before === undefined) return undefined;
  const digits = (before + fraction).replace(/^0+/, '');
  const length = digits && Math.max(0, digits.length - fraction.length + Number(exponent) + shift);
  if (length === '') return { whole: 0n, isExact: true };
  if (length > MAX_DIGITS) return undefined;
  const size = BigInt(digits.slice(0, length).padEnd(length, '0'));
  return { whole: sign ? -size : size, isExact: !/[1-9]/.test(digits.slice(length)) };
}
