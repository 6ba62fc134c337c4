import { timeText } from '../../schema/show/phrases.js';

export interface ClockColumn {
  /** The watermark that the batch used. */
  readonly level: number;
  readonly rows: { readonly min: number; readonly max: number } | undefined;
}

const [HEIGHT, MARGIN] = [64, 6];

/** The watermark as a rising line over the batches, with each batch's range of event times beside it. */
export function clockLane(columns: readonly ClockColumn[]): string {
  // The 0 that a watermark starts at would flatten a picture of real dates, so it is drawn on the floor.
  const times = columns
    .flatMap(({ level, rows }) => [level, rows?.min ?? 0, rows?.max ?? 0])
    .filter((time) => time > 0);
  const low = times.reduce((a, b) => Math.min(a, b), Infinity);
  const span = times.reduce((a, b) => Math.max(a, b), 0) - low || 1;
  const y = (time: number): string =>
    (time <= 0 ? HEIGHT - 1 : HEIGHT - 2 * MARGIN - ((time - low) / span) * (HEIGHT - 3 * MARGIN)).toFixed(1);

  const cells = columns.map(({ level, rows }, index) => {
    const line = `M0 ${y(columns[index - 1]?.level ?? level)}V${y(level)}H100`;
    const range = rows ? `<path class="rows" d="M50 ${y(rows.min)}V${y(rows.max)}"/>` : '';
    const label = rows
      ? `<small>rows ${timeText(rows.min)}${rows.max > rows.min ? ` to ${timeText(rows.max)}` : ''}</small>`
      : '';
    return (
      `<td><svg viewBox="0 0 100 ${HEIGHT}" height="${HEIGHT}" preserveAspectRatio="none" aria-hidden="true">` +
      `<path class="area" d="M0 ${HEIGHT}V${y(level)}H100V${HEIGHT}"/><path class="watermark" d="${line}"/>${range}</svg>` +
      `<small><b>${timeText(level)}</b></small>${label}</td>`
    );
  });
  return `<tr class="clocks"><th scope="row">watermark</th>${cells.join('')}</tr>`;
}
