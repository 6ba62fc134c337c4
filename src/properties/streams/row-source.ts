import type * as fc from 'fast-check';
import { isArray } from '../../support/value-kinds.js';
import type { Dice } from '../dice.js';
import { styleOf, type Column, type ColumnContext, type Style } from './column.js';
import { drawnFields, fixed, overlaid, type Drawn, type Fields } from './drawn.js';
import { variedStyle } from './examples.js';
import type { Layout } from './layouts.js';
import { isNumeric, numberIn } from './number-styles.js';
import { isText } from './word-styles.js';

/** What the user has said about the rows of one source. */
export interface GivenForSource {
  readonly row: fc.Arbitrary<Fields> | undefined;
  readonly samples: readonly Fields[];
  readonly values: ReadonlyMap<string, readonly unknown[] | fc.Arbitrary<unknown>>;
}

/** Draws the fields of a row for the key of that number. The planner fills in the time, and a key that is missing. */
export type DrawRow = (key: number) => Drawn<Fields>;

/** Makes the rows of one source, from what the user gave and from the job's dictionary. */
export class RowSource {
  /** The columns whose values the user has not fixed. */
  readonly openColumns: Column[] = [];
  /** Those of them that may take any value of their type. */
  readonly freeColumns: Column[] = [];
  private readonly styles = new Map<string, Style>();

  constructor(
    readonly layout: Layout,
    readonly given: GivenForSource,
    private readonly context: ColumnContext,
  ) {
    for (const { name, dataType: type, nullable } of given.row ? [] : (layout.type?.fields ?? [])) {
      if (name === layout.timeColumn) continue;
      const column = { name, type };
      const free = styleOf(column, nullable, context);
      const seen = given.samples.map((sample) => sample[name]);
      this.styles.set(name, seen.length > 0 ? variedStyle(column, seen, free, context.dictionary) : free);
      if (given.values.has(name)) continue;
      this.openColumns.push(column);
      if (seen.length === 0 || isNumeric(type)) this.freeColumns.push(column);
    }
    for (const [name, values] of given.values) this.styles.set(name, givenStyle(values));
  }

  /** Chooses a style for each column, for one stream. */
  style(dice: Dice, isForLongRun = false): DrawRow {
    const { row, samples, values } = this.given;
    const columns = [...this.styles].map(([name, style]) => ({
      name,
      draw: this.keyStyle(dice, name, style) ?? style(dice, isForLongRun),
      isVaried: samples.length === 0 || values.has(name) || dice.chance(0.5),
    }));
    return (key) => {
      const sample = samples.length > 0 ? dice.pick(samples) : {};
      const fields = drawnFields(
        columns.map(({ name, draw, isVaried }) => [name, isVaried ? draw(key) : fixed(sample[name])]),
      );
      return row ? overlaid(dice.draw(row, 4), fields) : fields;
    };
  }

  /** The same fields for another row. The user's own arbitraries draw anew, since theirs may be meant to be unique. */
  again(dice: Dice, fields: Drawn<Fields>): Drawn<Fields> {
    const { row, values } = this.given;
    if (row) return this.style(dice)(0);
    const fresh = [...values].flatMap(([name, given]) =>
      isArray(given) ? [] : [[name, dice.draw(given)] as const],
    );
    return fresh.length > 0 ? overlaid(fields, drawnFields(fresh)) : fields;
  }

  /** The same fields for the key of that number. */
  rekeyed(dice: Dice, fields: Drawn<Fields>, key: number): Drawn<Fields> {
    if (this.given.row) return this.again(dice, fields);
    const other = Object.entries(this.style(dice)(key).value);
    const keyFields = Object.fromEntries(other.filter(([name]) => this.layout.keyColumns.includes(name)));
    return overlaid(this.again(dice, fields), fixed(keyFields));
  }

  /** The same fields, but with a new value in one column. */
  varied(dice: Dice, fields: Drawn<Fields>): Drawn<Fields> {
    const others = [...this.styles].filter(([name]) => !this.layout.keyColumns.includes(name));
    if (this.given.row || others.length === 0) return this.again(dice, fields);
    const [name, style] = dice.pick(others);
    return overlaid(fields, drawnFields([[name, style(dice)()]]));
  }

  /** A key's number decides its value, so that a run for one key is one, and the keys of several sources meet. */
  private keyStyle(dice: Dice, name: string, style: Style): ((key: number) => Drawn) | undefined {
    const place = this.layout.keyColumns.indexOf(name);
    if (place < 0) return undefined;
    const { dictionary, nulls, extremes } = this.context;
    const type = this.freeColumns.find((column) => column.name === name)?.type;
    const isOfNote = nulls || extremes || dictionary.words('compared', name).length > 0;
    if (type && this.given.samples.length === 0 && !dice.chance(isOfNote ? 0.5 : 0.1)) {
      // Keys of several columns share some of their parts.
      const partOf = (key: number): number => (this.layout.keyColumns.length > 1 ? (key >> place) & 1 : key);
      if (isText(type)) return (key) => fixed(String.fromCharCode(97 + (partOf(key) % 26)));
      if (isNumeric(type)) return (key) => fixed(numberIn(type, partOf(key) + 1) ?? numberIn(type, 0));
    }
    const keys: Drawn[] = [];
    return (key) => (keys[key] ??= style(dice)());
  }
}

function givenStyle(values: readonly unknown[] | fc.Arbitrary<unknown>): Style {
  if (!isArray(values)) return (dice) => () => dice.draw(values, 4);
  const drawn = (at: number): Drawn => ({
    value: values[at],
    simpler: () => (at > 0 ? [drawn(0)] : []),
  });
  const places = [...values.keys()];
  return (dice, isForLongRun) => {
    const pool = dice.chance(isForLongRun ? 0.2 : 0.5)
      ? places
      : dice.some(places, isForLongRun ? 1 : dice.between(1, 3));
    return () => drawn(dice.pick(pool));
  };
}
