import { sortByKey, toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { counted, keyText, timeText, type Inspected } from '../inspected.js';
import { clockLane, type ClockColumn } from './clock-lane.js';
import { STYLE } from './page-style.js';
import { clausesOf, timesText } from './step-text.js';
import { recordsOf, type TimelineStep } from './steps.js';

interface Column extends ClockColumn {
  readonly batchId: number;
  readonly processingTime: number;
}

/** What the page needs besides the steps, taken at the same moment. The last column is the present. */
export interface PageData {
  readonly timeMode: string;
  readonly columns: readonly Column[];
  readonly pendingTimers: ReadonlyMap<KeyId, number[]>;
}

export function pageData(inspected: Inspected, wants: (key: KeyId) => boolean): PageData {
  const { store, timeMode } = inspected.query;
  return {
    timeMode,
    columns: recordsOf(inspected)
      .filter((record) => record.changes)
      .map(({ id, processingTime, watermark, summary }) => ({
        batchId: id,
        processingTime,
        level: watermark,
        rows: summary?.eventTimes,
      })),
    pendingTimers: new Map(
      store.timers.table
        .keys()
        .filter(wants)
        .map((key) => [key, store.timers.list(key)]),
    ),
  };
}

/** It has no script, and its policy forbids any. All of the user's text goes through `escape`. */
export function renderPage(
  steps: readonly TimelineStep[],
  { timeMode, columns, pendingTimers }: PageData,
): string {
  const lanes = new Map<KeyId, Map<number, string>>(
    Array.from(pendingTimers.keys(), (key) => [key, new Map()]),
  );
  for (const step of steps) {
    if (step.kind === 'clock') continue;
    const key = toKeyId(step.key);
    const cells = lanes.get(key) ?? new Map<number, string>();
    lanes.set(key, cells.set(step.batchId, (cells.get(step.batchId) ?? '') + stepHtml(step)));
  }
  const now = columns.at(-1)!;
  const laneHtml = ([key, cells]: [KeyId, Map<number, string>]): string => {
    const pending = pendingTimers.get(key);
    const waiting = pending
      ? `<ul><li class="timer pending">pending timer ${timesText(pending)}</li></ul>`
      : '';
    const row = columns.map(
      (column) => `<td>${cells.get(column.batchId) ?? ''}${column === now ? waiting : ''}</td>`,
    );
    return `<tr class="lane"><th scope="row">${escape(keyText(key))}</th>${row.join('')}</tr>`;
  };
  const heading = (column: Column): string =>
    `<th scope="col">${column === now ? 'now' : `batch ${column.batchId}`}<small>processing time ${timeText(column.processingTime)}</small></th>`;
  const hasWatermark = timeMode === 'EventTime' || columns.some(({ level }) => level > 0);
  const legend = { in: 'rows in', late: 'late rows', state: 'state', timer: 'timers', out: 'rows out' };

  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Timeline</title><style>${STYLE}</style></head><body>
<header><h1>Timeline</h1><p>${counted(lanes.size, 'key')}, ${columns.length - 1} of the latest batches, time mode ${timeMode}</p>
<ul>${Object.entries(legend)
    .map(([tone, label]) => `<li class="${tone}">${label}</li>`)
    .join('')}</ul></header>
<main tabindex="0"><table><thead><tr><th>key</th>${columns.map(heading).join('')}</tr>
${hasWatermark ? clockLane(columns) : ''}</thead><tbody>
${sortByKey(lanes, ([key]) => key)
  .map(laneHtml)
  .join('\n')}
</tbody></table></main></body></html>
`;
}

function stepHtml(step: TimelineStep): string {
  return `<ul>${clausesOf(step)
    .map(({ tone, text }) => `<li class="${tone}">${escape(text)}</li>`)
    .join('')}</ul>`;
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
