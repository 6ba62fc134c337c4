import { path } from './svg.js';

const CIRCLE = (radius: number): string =>
  `m-${radius} 0a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0-${2 * radius} 0`;

/** The rows of each source have a shape of their own. */
const SOURCES = [CIRCLE(5), 'm-4.5-4.5h9v9h-9z', 'm0-6 6 10h-12z', 'm-3-5h6l3 5-3 5h-6l-3-5z'];

/** Each differs from the others in shape, so that none relies on its colour. */
const SHAPES = {
  late: `${CIRCLE(7)}m4-3 6 6m0-6-6 6`,
  due: 'm0-6 6 6-6 6-6-6z',
  cut: 'm0-4 4 4-4 4-4-4z',
  pending: 'm-4-5 4 6 4-6',
  set: CIRCLE(2),
  emit: 'm-4-4 7 4-7 4z',
  ring: CIRCLE(9),
};

export function glyph(name: keyof typeof SHAPES, x: number, y: number): string {
  return path(name, `M${x} ${y}${SHAPES[name]}`);
}

export function rowGlyph(source: number, fate: string | undefined, x: number, y: number): string {
  if (fate === 'late') return glyph('late', x, y);
  return path(fate ?? 'dot', `M${x} ${y}${SOURCES[source % SOURCES.length]}`);
}
