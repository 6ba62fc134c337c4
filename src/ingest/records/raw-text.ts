import { JsonNumber, type Raw } from './record.js';

/** As compact JSON. Saved checkpoints hold digests of this text, so it must never change. */
export function rawText(raw: Raw): string {
  if (raw === null || typeof raw !== 'object') return JSON.stringify(raw);
  if (raw instanceof JsonNumber) return raw.text;
  if (Array.isArray(raw)) return `[${raw.map(rawText).join(',')}]`;
  return `{${raw.names.map((name, index) => `${JSON.stringify(name)}:${rawText(raw.values[index]!)}`).join(',')}}`;
}
