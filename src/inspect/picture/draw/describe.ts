// The picture in words, for tooltips and for those who cannot see it.
import { counted } from '../../../schema/show/phrases.js';
import { NO_KEY, type Line, type Panel, type RowMark, type Span, type Totals } from '../model.js';
import { cellsText } from '../value-text.js';
import type { Layout } from './layout.js';
import { timeLabel } from './time-labels.js';

const MAX_CLAUSES = 8;

/** What each kind of span is called, and each of its ends. */
export const WORDS = {
  timer: { noun: 'timer', begun: 'set', due: 'fired', cut: 'deleted', pending: 'pending' },
  ttl: { noun: 'TTL', begun: 'started', due: 'expired', cut: 'renewed or cleared', pending: 'running' },
  window: { noun: 'window', begun: 'opened', due: 'closed', cut: 'removed', pending: 'open' },
  kept: { noun: 'state', begun: 'stored', due: 'evicted', cut: 'removed', pending: 'held' },
  state: { noun: 'state', begun: 'stored', due: 'evicted', cut: 'cleared', pending: 'held' },
};

export const FATES = {
  late: 'dropped as late',
  duplicate: 'dropped as a duplicate',
  filtered: 'filtered out',
};

export function spanText(
  { kind, name, start, time }: Span,
  event: 'begun' | 'due' | 'cut' | 'pending',
  day?: string,
): string {
  const words = WORDS[kind];
  const when =
    start === undefined ? (kind === 'timer' ? 'for' : 'until') : `from ${timeLabel(start, day)} to`;
  const detail =
    kind === 'state' ? '' : `${name === undefined ? '' : ` of ${name}`} ${when} ${timeLabel(time, day)}`;
  return `${words.noun}${detail} ${words[event]}`;
}

export function markText({ time, fate, text, place }: RowMark, day?: string): string {
  const from = place?.source ? ` from ${place.source}` : '';
  return `row${from}${time === null ? '' : ` at ${timeLabel(time, day)}`}${fate ? `, ${FATES[fate]}` : ''} (${text})`;
}

export function totalsText({ rows, late, emitted }: Totals, { sharesRows }: Panel, isEach = false): string {
  const ins = sharesRows ? `${rows} in windows` : counted(rows, 'row');
  return (
    [rows && ins, late && `${late} late`, emitted && `${emitted} emitted`].filter(Boolean).join(', ') +
    (isEach ? ' each' : '')
  );
}

/** A sentence for each batch up to `last`, and for each line in it. */
export function describe({ part, bands, scale, frame }: Layout, last: number): string[] {
  const { panel, spans } = part;
  const day = scale?.day;
  const sentence = (subject: string, clauses: string[]): string => {
    const more = clauses.splice(MAX_CLAUSES).length;
    return clauses.length > 0
      ? ` ${subject}: ${clauses.join('; ')}${more > 0 ? `; and ${more} more` : ''}.`
      : '';
  };
  const lineText = (line: Line): string =>
    sentence(line.key === NO_KEY ? 'No key' : `Key ${panel.keys[line.key]}`, [
      ...(line.marks.length > 3 || (line.rows > line.marks.length && !panel.sharesRows)
        ? [totalsText({ ...line, emitted: 0 }, panel)]
        : line.marks.map((mark) => markText(mark, day))),
      ...spans
        .filter(({ to }) => panel.lines[to!] === line)
        .map((span) => spanText(span, span.cameDue ? 'due' : 'cut', day)),
      ...spans.filter(({ from }) => panel.lines[from!] === line).map((span) => spanText(span, 'begun', day)),
      ...line.output.map((cells) => `emitted (${cellsText(cells)})`),
      ...(line.emitted > line.output.length ? [`${line.emitted} emitted in all`] : []),
    ]);

  return bands
    .filter(({ batch }) => batch.id <= last)
    .map(({ batch, last: end, slots }) => {
      const isNext = batch === frame.picture.batches.at(-1);
      const name = isNext
        ? 'Next batch'
        : end > batch.id
          ? `Batches ${batch.id} to ${end}`
          : `Batch ${batch.id}`;
      const late =
        panel.dropsLateRows && batch.lateWatermark < batch.watermark
          ? `, late up to ${timeLabel(batch.lateWatermark, day)}`
          : '';
      const clock = panel.hasWatermark
        ? `, watermark ${timeLabel(batch.watermark, day)}${late}`
        : scale && panel.axis === 'processingTime'
          ? `, at ${timeLabel(batch.processingTime, day)}`
          : '';
      const rest = part.others.get(batch.id);
      const pending = spans.filter(({ to }) => isNext && to === undefined);
      return (
        `${name}${clock}.${slots.map(({ line }) => lineText(line)).join('')}` +
        sentence('Other keys', rest ? [totalsText(rest, panel, end > batch.id)] : []) +
        sentence(
          'Waiting',
          pending.map((span) => `key ${panel.keys[span.key]}, ${spanText(span, 'pending', day)}`),
        )
      );
    });
}
