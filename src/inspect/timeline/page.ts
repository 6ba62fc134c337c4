import { fromKeyId } from '../../schema/keys/keys.js';
import { counted, timeText } from '../../schema/show/phrases.js';
import { utf8 } from '../../support/utf8.js';
import type { FocusOf } from '../focus.js';
import { operatorOf, type InspectedQuery } from '../inspected.js';
import { PICTURE_CSS } from '../picture/draw/style.js';
import type { Picture } from '../picture/model.js';
import { pictureLater } from '../picture/picture.js';
import { clockLane, type ClockColumn } from './clock-lane.js';
import { figureHtml } from './figure.js';
import { chooseLanes, type Lane, type PendingTimers } from './lanes.js';
import { STYLE } from './page-style.js';
import { timesText } from './step-text.js';
import { recordsOf, type TimelineStep } from './steps.js';

const MAX_BATCHES = 100;
/** For the picture and the text of the lanes together. */
const MAX_BYTES = 3_500_000;

interface Column extends ClockColumn {
  readonly batchId: number;
  readonly processingTime: number;
}

/** What the page needs besides the steps, taken at the same moment. The last column is the present. */
export interface PageData {
  readonly timeMode: string;
  readonly columns: readonly Column[];
  readonly pendingTimers: readonly PendingTimers[];
  readonly picture: () => Picture;
}

export function pageData(query: InspectedQuery, focusOf: FocusOf): PageData {
  const modes = new Set(query.holders.map(({ timeMode }) => timeMode).filter((mode) => mode !== 'None'));
  return {
    timeMode: [...modes].join(' and ') || 'None',
    columns: recordsOf(query)
      .filter((record) => record.changes)
      .map(({ id, processingTime, watermark, summary }) => ({
        batchId: id,
        processingTime,
        level: watermark,
        rows: summary?.eventTimes,
      })),
    picture: pictureLater(query, focusOf),
    pendingTimers: query.holders.flatMap((holder) => {
      const { timers } = holder.store;
      const operator = operatorOf(holder);
      const keys = timers.table.keys().filter(focusOf(holder)?.wants ?? (() => false));
      return keys.map((id) => ({ operator, key: fromKeyId(id), times: timers.list(id) }));
    }),
  };
}

/** It has no script, and its policy forbids any. All of the user's text goes through `escape`. */
export function renderPage(
  steps: readonly TimelineStep[],
  { timeMode, columns: allColumns, pendingTimers, picture }: PageData,
): string {
  const columns = allColumns.slice(-MAX_BATCHES - 1);
  const figure = figureHtml(picture());
  const { lanes, leftOut } = chooseLanes(
    steps,
    pendingTimers,
    columns[0]!.batchId,
    MAX_BYTES - utf8(figure).length,
  );
  if (columns.length < allColumns.length)
    leftOut.unshift(counted(allColumns.length - columns.length, 'earlier batch', 'earlier batches'));
  const now = columns.at(-1)!;
  const laneHtml = ({ label, cells, pending }: Lane): string => {
    const waiting = pending
      ? `<ul><li class="timer pending">pending timer ${timesText(pending)}</li></ul>`
      : '';
    const row = columns.map(
      (column) => `<td>${cells.get(column.batchId)?.join('') ?? ''}${column === now ? waiting : ''}</td>`,
    );
    return `<tr class="lane"><th scope="row">${label}</th>${row.join('')}</tr>`;
  };
  const heading = (column: Column): string =>
    `<th scope="col">${column === now ? 'now' : `batch ${column.batchId}`}<small>processing time ${timeText(column.processingTime)}</small></th>`;
  const hasWatermark = timeMode.includes('EventTime') || columns.some(({ level, rows }) => level > 0 || rows);
  const legend = { in: 'rows in', late: 'late rows', state: 'state', timer: 'timers', out: 'rows out' };

  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Timeline</title><style>${STYLE}${PICTURE_CSS}</style></head><body><main>
<h1>Timeline</h1>${figure}
<header><h2>Steps by key</h2><p>${counted(lanes.length, 'key')}, ${columns.length - 1} of the latest batches, time mode ${timeMode}</p>
${leftOut.length > 0 ? `<p>Left out, to keep the page small: ${leftOut.join(', ')}. timeline({ key }) shows one key.</p>` : ''}
<ul>${Object.entries(legend)
    .map(([tone, label]) => `<li class="${tone}">${label}</li>`)
    .join('')}</ul></header>
<section tabindex="0" aria-label="Steps by key"><table><thead><tr><th>key</th>${columns.map(heading).join('')}</tr>
${hasWatermark ? clockLane(columns) : ''}</thead><tbody>
${lanes.map(laneHtml).join('\n')}
</tbody></table></section></main></body></html>
`;
}
