// All of the user's text reaches the markup through `tag` or `escape`.
import { ELLIPSIS } from '../signs.js';

type Attributes = Record<string, string | number | undefined>;

/** The width of a character of 11px monospace, which is also enough for one of the 12px text. */
export const CHAR = 6.7;

export function escape(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

const round = (value: number): number => Math.round(value * 10) / 10;

export function tag(name: string, classes: string, attributes: Attributes, inner = ''): string {
  const pairs = Object.entries({ class: classes || undefined, ...attributes }).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${typeof value === 'number' ? round(value) : escape(value)}"`,
  );
  return `<${name}${pairs.join('')}${inner ? `>${inner}</${name}>` : '/>'}`;
}

export const title = (tip: string | undefined): string => (tip ? `<title>${escape(tip)}</title>` : '');

export function path(classes: string, d: string, tip?: string): string {
  return tag(
    'path',
    classes,
    { d: d.replace(/\d+\.\d+(e-\d+)?/g, (number) => `${round(+number)}`) },
    title(tip),
  );
}

export function rect(classes: string, x: number, y: number, width: number, height: number): string {
  return tag('rect', classes, { x, y, width, height });
}

/** `y` is the middle of its line. */
export function text(classes: string, x: number, y: number, content: string, tip?: string): string {
  return content && tag('text', classes, { x, y: y + 4 }, escape(content) + title(tip));
}

/** An estimate, since nothing can be measured without a browser. East Asian letters and emoji are twice as wide. */
export function widthOf(content: string): number {
  return content.replace(/[\u2e80-\ud7ff\uf900-\uffef]/g, '..').length * CHAR;
}

/** Cuts a text to a width. `tail` is the share of what is left that comes from its end. */
export function fit(content: string, width: number, tail = 0): string {
  const chars = [...content];
  let shown = content;
  for (
    let count = Math.min(chars.length, Math.floor(width / CHAR)) - 1;
    count >= 0 && widthOf(shown) > width + 0.1;
    count--
  ) {
    const end = Math.ceil(count * tail);
    shown = `${chars.slice(0, count - end).join('')}${ELLIPSIS}${chars.slice(chars.length - end).join('')}`;
  }
  return shown;
}

/** Keys often differ only at their end. */
export const fitKey = (label: string, width: number): string => fit(label, width, 0.5);

export function wrap(content: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of content.split(' ')) {
    if (lines.length > 0 && widthOf(`${lines.at(-1)} ${word}`) <= width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(fit(word, width));
  }

  return lines;
}
