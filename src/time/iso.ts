import { DateTime } from 'luxon';

// A whole date is required: luxon would complete '10:30' from the wall clock and read '1000' as a year.
const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:[.,](\d{1,9}))?)?)(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

export interface IsoTime {
  /** Text without an offset is read as UTC. */
  readonly epochMs: number;
  /** The microseconds beyond `epochMs`, 0 to 999. */
  readonly micros: number;
  readonly hasTime: boolean;
  readonly hasOffset: boolean;
}

export function parseIso(text: string): IsoTime | undefined {
  const match = ISO.exec(text);
  if (!match) return undefined;
  const [, date, time, fraction = '', offset] = match;
  let parsed: DateTime;
  try {
    // Naming a locale saves luxon from asking Intl for the machine's, which is slow.
    parsed = DateTime.fromISO(`${date}T${time ?? '00:00'}${offset ?? 'Z'}`, { zone: 'utc', locale: 'en-US' });
  } catch {
    return undefined; // The user has set luxon's Settings.throwOnInvalid.
  }
  if (!parsed.isValid) return undefined;
  return {
    epochMs: parsed.toMillis(),
    micros: Number(fraction.padEnd(6, '0').slice(3, 6)),
    hasTime: time !== undefined,
    hasOffset: offset !== undefined,
  };
}

/** `2026-01-31T09:30:00` in UTC, with 3 or 6 more digits where there is a fraction. */
export function formatIso(epochMs: number, micros = 0): string {
  const text = new Date(epochMs).toISOString().slice(0, -1);
  return micros > 0 ? text + String(micros).padStart(3, '0') : text.replace(/\.000$/, '');
}
