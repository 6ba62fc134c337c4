// Values as JSON, the one form in which they pass between Node, Python and Spark's own to_json and from_json.
// A struct is an object, a map is an array of { key, value }, a timestamp is epoch ms and bytes are Base64.
// A number may come as text, which is how a long stays exact. python/tws_job/_columns.py is the other end.
import { cellText } from '../schema/show/cell-text.js';
import { codecFor } from '../schema/codecs/codec-for.js';
import type { Stored } from '../schema/codecs/codec.js';
import type { AnyType } from '../schema/types/data-type.js';
import { intervalToDuration } from '../time/duration.js';
import { expandIntervalLiteral } from '../time/interval-literal.js';
import { parseInterval } from '../time/interval.js';

export type Wire = unknown;

type Fields = Record<string, Wire>;

export function toWire(type: AnyType, stored: Stored): Wire {
  if (stored === null) return null;
  switch (type.kind) {
    case 'long':
      return typeof stored === 'bigint' ? String(stored) : stored;
    case 'float':
    case 'double':
      if (Object.is(stored, -0)) return '-0.0';
      return Number.isFinite(stored) ? stored : String(stored);
    case 'binary':
      return Buffer.from(stored as Uint8Array).toString('base64');
    case 'interval':
    case 'dayTimeInterval':
    case 'yearMonthInterval':
      return cellText(type, stored);
    case 'array':
      return (stored as Stored[]).map((item) => toWire(type.elementType, item));
    case 'map':
      return (stored as [Stored, Stored][]).map(([key, value]) => ({
        key: toWire(type.keyType, key),
        value: toWire(type.valueType, value),
      }));
    case 'struct':
      return Object.fromEntries(
        type.fields.map(({ name, dataType }, index) => [
          name,
          toWire(dataType, (stored as Stored[])[index]!),
        ]),
      );
    default:
      return stored;
  }
}

export function fromWire(type: AnyType, wire: Wire): Stored {
  if (wire === null) return null;
  switch (type.kind) {
    case 'long':
      return Number.isSafeInteger(Number(wire)) ? Number(wire) : BigInt(wire as string);
    case 'float':
      return Math.fround(Number(wire));
    case 'double':
      return Number(wire);
    case 'binary':
      return Buffer.from(wire as string, 'base64');
    // Spark and Python each have their own spelling of these.
    case 'decimal':
    case 'timestamp_ntz':
      return codecFor(type).encode(wire);
    case 'interval':
    case 'dayTimeInterval':
    case 'yearMonthInterval': {
      const what = 'An interval from Spark';
      return codecFor(type).encode(
        intervalToDuration(parseInterval(what, expandIntervalLiteral(what, wire as string))),
      );
    }
    case 'array':
      return (wire as Wire[]).map((item) => fromWire(type.elementType, item));
    case 'map':
      return (wire as Fields[]).map(({ key, value }) => [
        fromWire(type.keyType, key),
        fromWire(type.valueType, value),
      ]);
    case 'struct':
      return type.fields.map(({ name, dataType }) => fromWire(dataType, (wire as Fields)[name]));
    default:
      return wire as Stored;
  }
}
