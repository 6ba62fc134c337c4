// What fits in one drawing: a few keys, and a run of batches.
import { counted } from '../../../schema/show/phrases.js';
import {
  emptyLine,
  NO_KEY,
  type Batch,
  type Line,
  type Panel,
  type Picture,
  type Span,
  type Tick,
  type Totals,
} from '../model.js';
import type { View } from './view.js';

const [MAX_PANELS, MAX_SPANS] = [6, 600];
/** Up to `ALL_KEYS` are all shown. Of more, a few are, unless the view names them. */
const [FEW_KEYS, SOME_KEYS, ALL_KEYS, MAX_KEYS] = [3, 6, 10, 24];
/** In lines of the drawing. */
const ROOM = 130;

export interface Part {
  readonly panel: Panel;
  /** Indexes of the panel's keys, in the order of their labels. */
  readonly keys: number[];
  readonly lines: Line[];
  readonly spans: Span[];
  /** By batch id: what the other keys did, and those of their rows that the picture has. */
  readonly others: Map<number, Totals & { ticks: Tick[] }>;
  /** By key, an empty line at the end, which names the key of spans that have neither end in view. */
  readonly waiting: Map<number, Line>;
}

export interface Choice {
  readonly batches: Batch[];
  readonly parts: Part[];
  /** A phrase for each kind of thing that is left out. */
  readonly leftOut: string[];
}

const costOf = ({ marks, output }: Line): number => Math.max(1, output.length, marks.length / 8);

export function choose(picture: Picture, view: View): Choice {
  const wanted = picture.panels.filter(({ operator }) => operator === (view.operator ?? operator));
  const panels = wanted.slice(0, MAX_PANELS);
  const keySets = panels.map((panel) => chooseKeys(panel, view, ROOM / panels.length));
  const costs = new Map<number, number>();
  panels.forEach(({ lines }, at) => {
    for (const line of lines)
      if (keySets[at]!.has(line.key)) costs.set(line.batch, (costs.get(line.batch) ?? 0) + costOf(line));
  });

  // Pages are counted from the end, so that the drawing stays still while a reader steps through one.
  const all = picture.batches;
  let [first, end, used] = [all.length, all.length, 0];
  for (; first > 0; first--) {
    const cost = (costs.get(all[first - 1]!.id) ?? 0) + panels.length / 2;
    if (used + cost > ROOM && end - first > 1) {
      if (all[first]!.id <= (view.step ?? Infinity)) break;
      [end, used] = [first, 0];
    }
    used += cost;
  }
  const batches = all.slice(first, end);

  const leftOut: string[] = [];
  const leave = (count: number, noun: string, plural?: string): unknown =>
    count > 0 && leftOut.push(counted(count, noun, plural));
  leave(batches[0]!.id, 'earlier batch', 'earlier batches');
  leave(all.length - 1 - end, 'later batch', 'later batches');
  leave(wanted.length - panels.length, 'later operator');
  let moreSpans = 0;
  const parts = panels.map((panel, at) => {
    const part = partOf(panel, keySets[at]!, batches[0]!.id, batches.at(-1)!.id);
    const of = panels.length > 1 ? ` of ${panel.method}` : '';
    leave(panel.keyCount - part.keys.length, `other key${of}`, `other keys${of}`);
    moreSpans += part.spans.splice(0, part.spans.length - MAX_SPANS / panels.length).length;
    for (const line of part.lines) moreSpans += line.moreSpans;
    return part;
  });
  leave(moreSpans, 'timer, TTL or window', 'timers, TTLs or windows');
  return { batches, parts, leftOut };
}

function chooseKeys({ keys, lines }: Panel, view: View, room: number): Set<number> {
  if (view.keys) {
    const indexes = view.keys.map((label) => keys.indexOf(label)).filter((index) => index >= 0);
    return new Set([NO_KEY, ...indexes.slice(0, MAX_KEYS)]);
  }
  let count = keys.length > ALL_KEYS ? SOME_KEYS : keys.length;
  const isCrowded = (): boolean => lines.filter(({ key }) => key < count).length > room / 4;
  while (keys.length > ALL_KEYS && count > FEW_KEYS && isCrowded()) count--;
  return new Set([NO_KEY, ...Array(count).keys()]);
}

function partOf(panel: Panel, chosen: Set<number>, first: number, last: number): Part {
  const others: Part['others'] = new Map();
  for (let batch = first; batch <= last; batch++)
    others.set(batch, { ...panel.totals[batch]!, ticks: [...panel.crowd[batch]!] });
  const lines = panel.lines.filter((line) => {
    const rest = others.get(line.batch);
    if (!rest) return false;
    if (!chosen.has(line.key)) rest.ticks.push(...(panel.axis === 'eventTime' ? line.marks : []));
    else if (line.key !== NO_KEY)
      for (const count of ['rows', 'late', 'emitted'] as const) rest[count] -= line[count];
    return chosen.has(line.key);
  });
  for (const [batch, { rows, emitted }] of others) if (rows + emitted === 0) others.delete(batch);
  const spans = panel.spans.filter(
    ({ key, from, to }) =>
      chosen.has(key) &&
      (panel.lines[from!]?.batch ?? first) <= last &&
      (panel.lines[to!]?.batch ?? last) >= first,
  );
  const inView = new Set(lines);
  const waiting: Part['waiting'] = new Map();
  for (const { kind, key, from, to } of spans) {
    const isInView = inView.has(panel.lines[from!]!) || inView.has(panel.lines[to!]!);
    if (!isInView && kind !== 'state') waiting.set(key, emptyLine(last, key));
  }
  lines.push(...waiting.values());
  const order = (key: number): string =>
    panel.keys[key]!.replace(/\d+/g, (digits) => digits.padStart(20, '0'));
  const keys = [...chosen].filter((key) => key !== NO_KEY).sort((a, b) => (order(a) < order(b) ? -1 : 1));
  return { panel, keys, lines, spans, others, waiting };
}
