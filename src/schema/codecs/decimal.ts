import { showValue } from '../../support/show-value.js';
import { isDecimalLike } from '../../support/value-kinds.js';
import { Mismatch, unchanged, wrongType, type Codec } from './codec.js';

const NUMBER = /^([-+]?)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i;

export function decimalCodec(precision: number, scale: number): Codec {
  const typeName = `decimal(${precision},${scale})`;
  return {
    encode(value) {
      const [, sign, whole = '', fraction = '', exponent = '0'] = NUMBER.exec(toText(value)) ?? [];
      if (!whole && !fraction) {
        throw wrongType(
          typeName,
          value,
          "a string such as '12.50', a finite number, or a big.js or decimal.js value",
        );
      }
      const digits = (whole + fraction).replace(/^0+/, '');
      const kept = digits ? digits.length - fraction.length + Number(exponent) + scale : 0;
      // The size is checked before any digits are built: an exponent can ask for billions.
      const unscaled = kept > precision ? undefined : roundHalfUp(digits, kept);
      if (unscaled === undefined || unscaled >= 10n ** BigInt(precision)) {
        throw new Mismatch(
          'NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION',
          `is ${showValue(value)}, but ${typeName} holds ${precision - scale} digits before the point. Use a higher precision.`,
        );
      }
      return decimalText(sign === '-' ? -unscaled : unscaled, scale);
    },
    decode: unchanged,
  };
}

export function decimalText(unscaled: bigint, scale: number): string {
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  return (
    (unscaled < 0n ? '-' : '') + (scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`)
  );
}

/** The digits of a stored decimal, without its point. */
export function unscaledDecimal(stored: string): bigint {
  return BigInt(stored.replace('.', ''));
}

function toText(value: unknown): string {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint')
    return String(value);
  return isDecimalLike(value) ? value.toExponential() : '';
}

function roundHalfUp(digits: string, kept: number): bigint {
  if (kept < 0) return 0n;
  return BigInt(digits.slice(0, kept).padEnd(kept, '0')) + (digits.charAt(kept) >= '5' ? 1n : 0n);
}
