import { showValue } from '../support/show-value.js';
import { TimeZone } from '../ingest/time-zone.js';
import { usageError } from './command-error.js';

export function zoneOfFlag(given: string): TimeZone {
  const zone = TimeZone.named(given);
  if (zone) return zone;
  throw usageError(
    `--time-zone ${showValue(given)} is not a time zone. Give a name such as Europe/Berlin, or an offset such as +05:30.`,
  );
}
