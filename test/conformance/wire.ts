import type { Wire } from './scenario.js';

const mapValues = (object, convert) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, convert(value)]));

export function fromWire(wire: Wire) {
  if (typeof wire !== 'object' || wire === null) return wire;
  if (Array.isArray(wire)) return wire.map(fromWire);
  if ('$time' in wire) return new Date(wire.$time);
  if ('$hex' in wire) return Buffer.from(wire.$hex, 'hex');
  if ('$double' in wire) return Number(wire.$double);
  if ('$long' in wire) return BigInt(wire.$long);
  if ('$map' in wire) return new Map(fromWire(wire.$map));
  return mapValues(wire, fromWire);
}

/** Python has one None for absent and for null. */
export function toWire(value): Wire {
  if (typeof value === 'bigint')
    return Number.isSafeInteger(Number(value)) ? Number(value) : { $long: String(value) };
  if (Object.is(value, -0)) return { $double: '-0' };
  if (typeof value === 'number' && !Number.isFinite(value)) return { $double: String(value) };
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (Array.isArray(value)) return value.map(toWire);
  if (value instanceof Date) return { $time: value.getTime() };
  if (value instanceof Uint8Array) return { $hex: Buffer.from(value).toString('hex') };
  if (value instanceof Map) return { $map: toWire([...value]) };
  return mapValues(value, toWire);
}
