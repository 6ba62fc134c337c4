import { showValue } from '../support/show-value.js';
import { ArrayType, StructField, StructType, toType, type AnyType } from '../schema/types/data-type.js';
import { withBigInt } from '../schema/types/with-big-int.js';
import type { Note } from './notes.js';
import { NO_VALUE } from './cells/atomic-reader.js';
import { readNumberText } from './cells/number-text.js';
import { readTimeText } from './cells/time-text.js';
import { respell } from './column-names.js';
import type { Records } from './records/open-records.js';
import { rawText } from './records/raw-text.js';
import { isRawObject, JsonNumber, type Raw, type RawRecord } from './records/record.js';

type Kind =
  'boolean' | 'long' | 'big' | 'double' | 'date' | 'timestamp' | 'array' | 'struct' | 'code' | 'text';

// Digits that are not an amount: 007, phone numbers and IP addresses.
const CODE = /^-?0\d|^\+\d{7,}$|^\+?\d+( \d+)+$|^\d+(\.\d+){3}$/;

const WIDER: Record<string, Kind> = {
  'big long': 'big',
  'double long': 'double',
  'date timestamp': 'timestamp',
};

export interface KnownColumns {
  readonly names: readonly string[];
  /** The watermark's. */
  readonly timeColumn: string | undefined;
}

/** The schema of a sample of records. What has no one type is a string, so nothing is lost. */
export function inferType(
  sample: readonly RawRecord[],
  { name: fileName, header }: Records,
  known: KnownColumns,
  note: Note,
): StructType {
  const root = new Shape(header !== undefined);
  for (const record of sample) root.add(record, record.line);
  const names = respell([...root.parts.keys()], known.names);
  const warn = (message: string): void => note(`${fileName}, ${message}`);
  return new StructType(
    Array.from(root.parts.values(), (shape, index) => {
      const name = names[index]!;
      return new StructField(name, name === known.timeColumn ? 'timestamp' : shape.toType(name, warn));
    }),
  );
}

/** What has been seen at one place in the records. */
class Shape {
  readonly parts = new Map<string, Shape>();
  private elements: Shape | undefined;
  private readonly kinds = new Map<Kind, { count: number; readonly first: Raw; readonly line: number }>();

  constructor(private readonly isCsv: boolean) {}

  add(raw: Raw, line: number): void {
    const kind = kindOf(raw, this.isCsv);
    if (!kind) return;
    const seen = this.kinds.get(kind);
    if (seen) seen.count++;
    else this.kinds.set(kind, { count: 1, first: raw, line });

    if (Array.isArray(raw)) for (const item of raw) (this.elements ??= new Shape(false)).add(item, line);
    else if (isRawObject(raw)) {
      for (const [index, name] of raw.names.entries()) {
        if (!this.parts.has(name)) this.parts.set(name, new Shape(this.isCsv));
        this.parts.get(name)!.add(raw.values[index]!, line);
      }
    }
  }

  toType(path: string, warn: Note): AnyType {
    const kinds = [...this.kinds.keys()].sort();
    const kind = kinds.length === 1 ? kinds[0] : WIDER[kinds.join(' ')];
    if (kind === 'array') return new ArrayType(this.elements?.toType(path, warn) ?? 'string');
    if (kind === 'struct') {
      return new StructType(
        Array.from(this.parts, ([name, part]) => new StructField(name, part.toType(`${path}.${name}`, warn))),
      );
    }
    if (!kind && !this.kinds.has('code')) this.warnOfOddValue(path, warn);
    if (kind === 'big') return withBigInt('long') as AnyType;
    return toType('The inferred type', !kind || kind === 'text' || kind === 'code' ? 'string' : kind);
  }

  // One typo turns a column of numbers into strings, which a job would then add up as text.
  private warnOfOddValue(path: string, warn: Note): void {
    const all = [...this.kinds.values()].sort((a, b) => a.count - b.count);
    const text = this.kinds.get('text');
    const odd = text ?? all[0];
    if (!odd || (text && text.count * 2 > all.reduce((sum, { count }) => sum + count, 0))) return;
    const value = typeof odd.first === 'string' ? odd.first : rawText(odd.first);
    warn(
      `line ${odd.line}: ${showValue(value)} is unlike other values of ${showValue(path)}, so all are read as strings.`,
    );
  }
}

function kindOf(raw: Raw, isCsv: boolean): Kind | undefined {
  if (raw === null) return undefined;
  if (typeof raw === 'boolean') return 'boolean';
  if (raw instanceof JsonNumber) return kindOfNumber(raw.text);
  if (typeof raw !== 'string') return Array.isArray(raw) ? 'array' : 'struct';

  const text = raw.trim();
  if (NO_VALUE.test(text)) return undefined;
  const time = readTimeText(text);
  // 1.2.26 is as likely a version.
  if (time && !(time.hasShortYear && !time.time && text.includes('.')))
    return time.time ? 'timestamp' : 'date';
  if (!isCsv) return 'text';
  if (/^(true|false)$/i.test(text)) return 'boolean';
  const number = readNumberText(text);
  if (number === undefined) return 'text';
  if (CODE.test(text)) return 'code';
  if (typeof number === 'string') return kindOfNumber(number);
  const readings = Object.values(number);
  return readings.length === 1 ? kindOfNumber(readings[0]!) : 'double';
}

function kindOfNumber(text: string): Kind {
  if (!/^-?\d+$/.test(text)) return 'double';
  if (Number.isSafeInteger(Number(text))) return 'long';
  return text.length <= 20 && BigInt.asIntN(64, BigInt(text)) === BigInt(text) ? 'big' : 'code';
}
