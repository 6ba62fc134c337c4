import { showValue } from '../support/show-value.js';
import { parseIso } from '../time/iso.js';
import { Mismatch } from '../schema/codecs/codec.js';
import { ArrayType, StructField, StructType, toType, type AnyType } from '../schema/types/data-type.js';
import { withBigInt } from '../schema/types/with-big-int.js';
import { NO_VALUE } from './cells/atomic-reader.js';
import { CellContext, ownTimeUnit, type CellSettings } from './cells/cell-context.js';
import { cellReader } from './cells/cell-reader.js';
import { NEEDS_DECISION } from './cells/convention.js';
import { DistinctKeys } from './cells/distinct-keys.js';
import { readNumberText } from './cells/number-text.js';
import { readTimeText } from './cells/time-text.js';
import { looseName, respell, someNames } from './column-names.js';
import { InputError } from './input.js';
import { rawText } from './records/raw-text.js';
import { isRawObject, JsonNumber, type Raw } from './records/record.js';
import type { FileSample } from './source-files.js';

type Kind =
  'boolean' | 'long' | 'big' | 'double' | 'date' | 'timestamp' | 'array' | 'struct' | 'code' | 'text';

// Digits that are not an amount: 007, phone numbers and IP addresses.
const CODE = /^-?0\d|^\+\d{7,}$|^\+?\d+( \d+)+$|^\d+(\.\d+){3}$/;

const WIDER: Record<string, Kind> = {
  'big long': 'big',
  'double long': 'double',
  'date timestamp': 'timestamp',
};

// Each object gets every field of its struct, so the work would grow with the square of the rows.
const MAX_SPARSE_FIELDS = 1000;

export interface KnownColumns {
  readonly names: readonly string[];
  readonly keyColumns: readonly string[];
  /** The watermark's. */
  readonly timeColumn: string | undefined;
}

type Settings = Pick<CellSettings, 'options' | 'zone' | 'notes'>;

/** Where a value stands, and how its file is written. */
interface Origin {
  readonly file: FileSample['file'];
  readonly line: number;
}

/** The schema of a sample of records. What has no one type is a string, so nothing is lost. */
export function inferType(
  samples: readonly FileSample[],
  known: KnownColumns,
  settings: Settings,
): StructType {
  const root = new Shape(settings);
  const spellings = new Map<string, string>();
  for (const { file, records } of samples) {
    // A later header may spell the same columns in another way.
    const own = new Set(file.header?.names);
    const names = file.header?.names.map((name) => {
      const earlier = spellings.get(looseName(name));
      return earlier === undefined || own.has(earlier) ? name : earlier;
    });
    for (const name of names ?? []) spellings.set(looseName(name), name);
    for (const record of records)
      root.add({ names: names ?? record.names, values: record.values }, { file, line: record.line });
  }
  root.checkWidth('The records');
  const names = respell([...root.parts.keys()], known.names);
  const keys = new DistinctKeys(known.keyColumns);
  return new StructType(
    Array.from(root.parts.values(), (shape, index) => {
      const name = names[index]!;
      return new StructField(name, name === known.timeColumn ? 'timestamp' : shape.toType(name, keys));
    }),
  );
}

/** What has been seen at one place in the records. */
class Shape {
  readonly parts = new Map<string, Shape>();
  private elements: Shape | undefined;
  private readonly kinds = new Map<Kind, Origin & { count: number; readonly first: Raw }>();
  private readonly values: Raw[] = [];

  constructor(private readonly settings: Settings) {}

  add(raw: Raw, origin: Origin): void {
    this.values.push(raw);
    const kind = kindOf(raw, origin.file.header !== undefined, this.settings.options.verbatim === true);
    if (!kind) return;
    const seen = this.kinds.get(kind);
    if (seen) seen.count++;
    else this.kinds.set(kind, { ...origin, count: 1, first: raw });

    if (Array.isArray(raw))
      for (const item of raw) (this.elements ??= new Shape(this.settings)).add(item, origin);
    else if (isRawObject(raw)) {
      for (const [index, name] of raw.names.entries()) {
        if (!this.parts.has(name)) this.parts.set(name, new Shape(this.settings));
        this.parts.get(name)!.add(raw.values[index]!, origin);
      }
    }
  }

  toType(path: string, keys: DistinctKeys): AnyType {
    const kinds = [...this.kinds.keys()].sort();
    const kind = kinds.length === 1 ? kinds[0] : WIDER[kinds.join(' ')];
    if (kind === 'array') return new ArrayType(this.elements?.toType(path, keys) ?? 'string');
    if (kind === 'struct') {
      this.checkWidth(`The objects of ${showValue(path)}`);
      return new StructType(
        Array.from(this.parts, ([name, part]) => new StructField(name, part.toType(`${path}.${name}`, keys))),
      );
    }
    if (ownTimeUnit(path, this.settings.options)) return toType('The inferred type', 'timestamp');
    if (!kind && !this.kinds.has('code')) this.noteOddValue(path);
    if (!kind || kind === 'text' || kind === 'code') return toType('The inferred type', 'string');
    const type = kind === 'big' ? (withBigInt('long') as AnyType) : toType('The inferred type', kind);
    return keys.covers(path) && this.mergesKeys(type, path, keys)
      ? toType('The inferred type', 'string')
      : type;
  }

  /** Refuses objects whose names are data: there are many, and the average object has under a tenth of them. */
  checkWidth(subject: string): void {
    const { parts } = this;
    if (parts.size <= MAX_SPARSE_FIELDS) return;
    const { count, file } = this.kinds.get('struct')!;
    const filled = [...parts.values()].reduce((sum, { values }) => sum + values.length, 0);
    if (filled * 10 >= count * parts.size) return;
    throw new InputError(
      `${file.name}: ${subject} have more than 1,000 different names, such as ${someNames([...parts.keys()].slice(-3))}, ` +
        'which look like data and not like columns. Give the job an inputStructType that leaves them out, or reads their object as a map.',
    );
  }

  private mergesKeys(type: AnyType, path: string, inferredKeys: DistinctKeys): boolean {
    const { file } = [...this.kinds.values()][0]!;
    const context = new CellContext(file, { ...this.settings, required: [], inferredKeys });
    context.survey.isUnderWay = true;
    const read = cellReader(type, true, path, context);
    for (const raw of this.values) {
      try {
        read(raw);
      } catch (error) {
        if (!(error instanceof Mismatch)) throw error;
        if (error.condition !== NEEDS_DECISION) continue;
        this.settings.notes.add(
          'keys as text',
          path,
          () =>
            `The key ${showValue(path)} is read as text, since as ${type.simpleString()} it would merge keys that differ.`,
        );
        return true;
      }
    }
    return false;
  }

  // One typo turns a column of numbers into strings, which a job would then add up as text.
  private noteOddValue(path: string): void {
    const all = [...this.kinds.values()].sort((a, b) => a.count - b.count);
    const text = this.kinds.get('text');
    const odd = text ?? all[0];
    if (!odd || (text && text.count * 2 > all.reduce((sum, { count }) => sum + count, 0))) return;
    const value = typeof odd.first === 'string' ? odd.first : rawText(odd.first);
    this.settings.notes.add(
      'mixed columns',
      path,
      () =>
        `${odd.file.name}, line ${odd.line}: ${showValue(value)} is unlike other values of ${showValue(path)}, so all are read as strings.`,
    );
  }
}

function kindOf(raw: Raw, isCsv: boolean, isVerbatim: boolean): Kind | undefined {
  if (raw === null) return undefined;
  if (typeof raw === 'boolean') return 'boolean';
  if (raw instanceof JsonNumber) return kindOfNumber(raw.text);
  if (typeof raw !== 'string') return Array.isArray(raw) ? 'array' : 'struct';
  // JSON has its own way to write all but times.
  if (!isCsv && !parseIso(raw)) return 'text';

  const text = raw.trim();
  if (isVerbatim && text !== raw) return 'text';
  if (NO_VALUE.test(text)) return isVerbatim ? 'text' : undefined;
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
