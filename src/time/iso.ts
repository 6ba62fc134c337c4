// A whole date is required: '10:30' would need the wall clock, and '1000' could be a year or epoch ms.
const ISO =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?)?$/;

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
  const [, date, time, seconds = '00', fraction = '', utc, offsetHours, offsetMinutes = '00'] = match;
  const digits = fraction.padEnd(6, '0');
  const offset = offsetHours ? `${offsetHours}:${offsetMinutes}` : 'Z';
  // The one form that every JavaScript engine reads alike. It would take 30 February for a day in March.
  const epochMs = Date.parse(`${date}T${time ?? '00:00'}:${seconds}.${digits.slice(0, 3)}${offset}`);
  if (Number.isNaN(epochMs) || new Date(date!).getUTCDate() !== Number(date!.slice(8))) return undefined;
  return {
    epochMs,
    micros: Number(digits.slice(3, 6)),
    hasTime: time !== undefined,
    hasOffset: (utc ?? offsetHours) !== undefined,
  };
}

/** `2026-01-31T09:30:00` in UTC, with 3 or 6 more digits where there is a fraction. */
export function formatIso(epochMs: number, micros = 0): string {
  const text = new Date(epochMs).toISOString().slice(0, -1);
  return micros > 0 ? text + String(micros).padStart(3, '0') : text.replace(/\.000$/, '');
}
