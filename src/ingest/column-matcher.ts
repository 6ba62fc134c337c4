import { showValue } from '../support/show-value.js';
import { Mismatch, within } from '../schema/codecs/codec.js';
import type { CellContext } from './cells/cell-context.js';
import { NEEDS_DECISION } from './cells/convention.js';
import { NameIndex } from './column-names.js';

const MAX_CACHED_NAMES = 100_000;
// In JSON, _id and @version are fields of their own, and no spelling of id and version.
const MARKED = /^[_@$#]/;

export interface Layout {
  readonly given: readonly string[];
  /** For each field, its position among the given names, or -1. */
  readonly positions: readonly number[];
  /** The given names that no field takes. */
  readonly unknown: readonly string[];
}

/** Finds a struct's fields among the names of each object, whatever their order and spelling. */
export class ColumnMatcher {
  private readonly fields: ReadonlySet<string>;
  /** The fields that the file spells exactly somewhere. No other spelling stands in for those. */
  private readonly spelledExactly = new Set<string>();
  private readonly respelled = new Set<string>();
  private readonly layouts = new Map<string, Layout>();
  private cachedNames = 0;
  private last: Layout | undefined;

  constructor(
    private readonly names: readonly string[],
    private readonly prefix: string,
    private readonly context: CellContext,
  ) {
    this.fields = new Set(names);
  }

  layoutOf(given: readonly string[]): Layout {
    const { last } = this;
    if (last && (last.given === given || sameNames(last.given, given))) return last;
    const key = JSON.stringify(given);
    return (this.last = this.layouts.get(key) ?? this.remember(key, this.match(given)));
  }

  /** After a look ahead, in which nothing was noted and a spelling could still be ruled out. */
  forget(): void {
    this.layouts.clear();
    this.cachedNames = 0;
    this.last = undefined;
  }

  private remember(key: string, layout: Layout): Layout {
    this.cachedNames += layout.given.length + layout.positions.length;
    if (this.cachedNames > MAX_CACHED_NAMES) this.forget();
    this.layouts.set(key, layout);
    return layout;
  }

  private match(given: readonly string[]): Layout {
    for (const name of given) {
      if (this.fields.has(name)) this.spelledExactly.add(name);
      if (this.respelled.delete(name)) this.forget();
    }
    const index = new NameIndex(given);
    const positions = this.names.map((name) => this.positionOf(name, given, index));
    const taken = new Set(positions);
    return { given, positions, unknown: given.filter((_, position) => !taken.has(position)) };
  }

  private positionOf(name: string, given: readonly string[], index: NameIndex): number {
    const { context } = this;
    const path = this.prefix + name;
    const isHeader = this.prefix === '' && context.hasHeader;
    const takesMarked = isHeader || context.isInferred || context.isRequired(path);
    const standsIn = (other: string): boolean =>
      !this.fields.has(other) && !this.spelledExactly.has(name) && (takesMarked || !MARKED.test(other));
    const positions = index.positionsOf(name).filter((at) => given[at] === name || standsIn(given[at]!));
    const [position = -1] = positions;
    if (position >= 0 && given[position] !== name) {
      if (!isHeader) context.survey.require('names');
      this.respelled.add(name);
      if (positions.length === 1)
        context.note(
          'spellings',
          path,
          () => `${showValue(this.prefix + given[position])} is read as ${showValue(path)}.`,
          isHeader ? 'header' : undefined,
        );
    }
    if (positions.length <= 1) return position;
    const spellings = positions.slice(0, 2).map((at) => showValue(given[at]));
    const problem = `is there twice, as ${spellings.join(' and ')}. Rename one of them.`;
    throw within(`.${name}`, new Mismatch(isHeader ? NEEDS_DECISION : 'BAD_CELL', problem));
  }
}

function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, index) => name === b[index]);
}
