import { Row } from '../../schema/rows/row.js';
import { rowEntries } from '../../schema/rows/row-entries.js';
import { timeText } from '../../schema/show/phrases.js';
import { showValue } from '../../support/show-value.js';
import { isArray, isDate, isMap, isPlainObject } from '../../support/value-kinds.js';

const DAY = 86_400_000;
const MAX_ITEMS = 20;
const MAX_LEVELS = 5;

/** Values in few characters. A time on the day of the run's first is given without its date. */
export class ValueText {
  private day: number | undefined;

  time(ms: number): string {
    const text = timeText(ms);
    if (!text.includes('T')) return text;
    this.day ??= Math.floor(ms / DAY);
    const short = text.replace(/(:00)?Z$/, '').replace('T', ' ');
    return Math.floor(ms / DAY) === this.day ? short.slice(11) : short;
  }

  /** A sentence of `explain()`, with its times as short as the others. */
  sentence(given: string): string {
    const text = given.replace(/\bDate\(([\d:.TZ-]+)\)/g, '$1');
    return text.replace(/(?<!')\b\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z/g, (iso) =>
      this.time(Date.parse(iso)),
    );
  }

  /** As a table's cell has it, where text needs no quotes. */
  cell(value: unknown): string {
    return typeof value === 'string' ? value : typeof value === 'number' ? String(value) : this.of(value);
  }

  of(value: unknown, level = 0): string {
    const list = <Item>(items: Iterable<Item>, textOf: (item: Item) => string): string => {
      const all = [...items];
      const rest = all.length > MAX_ITEMS ? [`and ${all.length - MAX_ITEMS} more`] : [];
      return [...all.slice(0, MAX_ITEMS).map(textOf), ...rest].join(', ');
    };
    const inner = (item: unknown): string => this.of(item, level + 1);
    if (isDate(value) && !Number.isNaN(value.getTime())) return this.time(value.getTime());
    if (this.isTimeInMs(value)) return `ms(${this.time(value)})`;
    if (typeof value === 'number' && this.isTimeInMs(value / 1000)) return `µs(${this.time(value / 1000)})`;
    if (isPlainObject(value) && Object.keys(value).length === 2 && isDate(value.start) && isDate(value.end))
      return `${inner(value.start)}–${inner(value.end)}`;
    if (level === MAX_LEVELS) return showValue(value);
    if (isArray(value)) return `[${list(value, inner)}]`;
    if (isMap(value)) return `{ ${list(value, ([key, item]) => `${inner(key)} → ${inner(item)}`)} }`;
    if (!(isPlainObject(value) || value instanceof Row)) return showValue(value);
    return `{ ${list(rowEntries(value), ([name, item]) => `${name}: ${inner(item)}`)} }`;
  }

  /** Jobs often keep times as numbers, which nobody can read. One within a month of the run's day is taken for one. */
  private isTimeInMs(value: unknown): value is number {
    return Number.isInteger(value) && Math.abs((value as number) / DAY - (this.day ?? Infinity)) < 31;
  }
}
