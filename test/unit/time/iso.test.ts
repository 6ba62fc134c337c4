import fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { parseIso } from '../../../src/time/iso.js';

const digits = (max, width = 2) => fc.nat(max).map((number) => String(number).padStart(width, '0'));

test('ISO text is read as luxon reads it, and refused where luxon refuses it', () => {
  const text = fc
    .tuple(
      fc.oneof(digits(9999, 4), fc.constantFrom('1900', '2000', '2024')),
      digits(13),
      fc.oneof(digits(32), fc.constantFrom('29', '30', '31')),
      digits(23),
      digits(60),
      fc.constantFrom('', ':00', ':59', ':60', ':07.5', ':07,25', ':07.123987654'),
      fc.constantFrom('', 'Z', '+05', '-0330', '+12:45'),
    )
    .map(
      ([year, month, day, hour, minute, ...rest]) =>
        `${year}-${month}-${day}T${hour}:${minute}${rest.join('')}`,
    );
  fc.assert(
    fc.property(text, (iso) => {
      expect(parseIso(iso)?.epochMs ?? NaN).toBe(DateTime.fromISO(iso, { zone: 'utc' }).toMillis());
    }),
    { seed: 2, numRuns: 1000 },
  );
});
