import { toBase64 } from '../../support/base64.js';
import { isArray, isBytes, isDate, isDuration, isMap, isObject } from '../../support/value-kinds.js';

export type FormatTime = (epochMs: number) => string;

/** A plain value that JSON writes as a string, as that string. Undefined for any other. */
export function asText(value: unknown, formatTime: FormatTime): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  if (isDate(value)) return formatTime(value.getTime());
  if (isBytes(value)) return toBase64(value);
  return isDuration(value) ? String(value.toISO()) : undefined;
}

/** A plain value as JSON, with every digit of a bigint. The command reads all of it back. */
export function jsonText(value: unknown, formatTime: FormatTime): string {
  const text = asText(value, formatTime);
  if (text !== undefined) return JSON.stringify(text);
  if (!isObject(value)) return String(value);
  const inner = (item: unknown): string => jsonText(item, formatTime);
  if (isArray(value)) return `[${value.map(inner).join(',')}]`;
  const entries = isMap(value) ? [...value] : Object.entries(value);
  const nameOf = (key: unknown): string | undefined =>
    asText(key, formatTime) ?? (isObject(key) ? undefined : inner(key));
  if (entries.some(([key]) => nameOf(key) === undefined)) return inner(entries);
  return `{${entries.map(([key, item]) => `${JSON.stringify(nameOf(key))}:${inner(item)}`).join(',')}}`;
}
