/** A number as the file spells it, since a double could round it. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

/** A JSON object, or a CSV row under its header. */
export interface RawObject {
  readonly names: readonly string[];
  readonly values: readonly Raw[];
}

/** A value before it has a type. A CSV cell is a string, or null if it is empty. */
export type Raw = null | string | boolean | JsonNumber | Raw[] | RawObject;

export interface RawRecord extends RawObject {
  readonly line: number;
  /** In JSON, the line of each value. */
  readonly lines?: readonly number[];
  /** About how many characters it takes. */
  readonly size: number;
}

export function isRawObject(raw: Raw): raw is RawObject {
  return typeof raw === 'object' && raw !== null && 'names' in raw;
}
