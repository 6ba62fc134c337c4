import { isDate, isDateTime, isDuration } from '../../support/value-kinds.js';
import { durationToInterval, intervalToDuration, MICROS_PER } from '../../time/duration.js';
import type { Interval } from '../../time/interval.js';
import { formatIso, parseIso } from '../../time/iso.js';
import { TIME_FORMS, tryEpochMs } from '../../time/time.js';
import { unchanged, wrongType, type Codec } from './codec.js';

// The years 1 to 9999, which is what PySpark can hand to a processor.
const EARLIEST = -62_135_596_800_000;
const LATEST = 253_402_300_799_999;

function inRange(ms: number | undefined): ms is number {
  return ms !== undefined && ms >= EARLIEST && ms <= LATEST;
}

export const timestampCodec: Codec = {
  encode(value) {
    const ms = tryEpochMs(value);
    if (inRange(ms)) return ms;
    throw wrongType('timestamp', value, `${TIME_FORMS}, in the years 1 to 9999`);
  },
  decode: (stored) => new Date(stored as number),
};

/** What a clock on the wall shows: in UTC for a Date, and in its own zone for a DateTime. */
function wallClockMs(value: unknown): number | undefined {
  if (isDate(value)) return value.getTime();
  return isDateTime(value) ? value.toMillis() + Math.round(value.offset * 60_000) : undefined;
}

export const dateCodec: Codec = {
  encode(value) {
    const parsed = typeof value === 'string' ? parseIso(value) : undefined;
    const ms = parsed && !parsed.hasTime ? parsed.epochMs : wallClockMs(value);
    if (inRange(ms)) return formatIso(ms).slice(0, 10);
    throw wrongType('date', value, "an ISO date such as '2026-01-31', a Date or a luxon DateTime");
  },
  decode: unchanged,
};

export const timestampNtzCodec: Codec = {
  encode(value) {
    const parsed = typeof value === 'string' ? parseIso(value) : undefined;
    const ms = parsed && !parsed.hasOffset ? parsed.epochMs : wallClockMs(value);
    if (inRange(ms)) return formatIso(ms, parsed?.micros);
    throw wrongType(
      'timestamp_ntz',
      value,
      "an ISO string without an offset, such as '2026-01-31T09:30:00', a Date or a luxon DateTime",
    );
  },
  decode: unchanged,
};

export function intervalCodec(typeName: string): Codec {
  const finestUnit = typeName.split(' ').at(-1)!;
  return {
    encode(value) {
      const given = isDuration(value) ? durationToInterval(value) : undefined;
      const interval = given && fitInterval(given, finestUnit);
      if (interval) return [interval.months, interval.days, interval.micros];
      throw wrongType(typeName, value, 'a luxon Duration that those units hold exactly');
    },
    decode(stored) {
      const [months, days, micros] = stored as [number, number, bigint];
      return intervalToDuration({ months, days, micros });
    },
  };
}

const STEP_IN_MICROS: Record<string, bigint> = {
  day: MICROS_PER.days,
  hour: MICROS_PER.hours,
  minute: MICROS_PER.minutes,
  second: 1n,
};

function fitInterval(interval: Interval, finestUnit: string): Interval | undefined {
  if (finestUnit === 'interval') return interval;
  const micros = BigInt(interval.days) * MICROS_PER.days + interval.micros;
  const step = STEP_IN_MICROS[finestUnit];
  if (step === undefined) {
    const fits = micros === 0n && (finestUnit === 'month' || interval.months % 12 === 0);
    return fits ? { months: interval.months, days: 0, micros } : undefined;
  }
  if (interval.months !== 0 || micros % step !== 0n) return undefined;
  return { months: 0, days: Number(micros / MICROS_PER.days), micros: micros % MICROS_PER.days };
}
