import { sourcesOf } from '../../job/plan.js';
import { ON_ALL, type FocusOf } from '../focus.js';
import type { InspectedQuery } from '../inspected.js';
import { recordsOf } from '../timeline/steps.js';
import type { FollowedRows } from './follow-rows.js';
import { Lines } from './lines.js';
import type { Panel, Picture } from './model.js';
import { pastOf, type Past } from './past.js';
import { rankKeys } from './rank-keys.js';
import { Spans } from './spans.js';

const MAX_BATCHES = 1000;

/** The batches within a tester's history, ready to draw. */
export function pictureOf(query: InspectedQuery, followed?: FollowedRows): Picture {
  return pictureLater(query, ON_ALL)(followed);
}

/** Holds on to the present, and leaves the work until the picture is asked for. */
export function pictureLater(query: InspectedQuery, focusOf: FocusOf): (followed?: FollowedRows) => Picture {
  const known = recordsOf(query).filter(({ changes }) => changes);
  const records = known.slice(-MAX_BATCHES - 1);
  const pasts = query.holders.flatMap((holder) => {
    const focus = focusOf(holder);
    return focus ? [pastOf(holder, records, focus)] : [];
  });
  const steps = query.batches?.watermarks.steps ?? [];
  return (followed) => ({
    batches: records.map(({ id, processingTime, watermark, lateWatermark }, index) => ({
      id,
      processingTime,
      watermark,
      // Without micro-batches, one watermark does both jobs.
      lateWatermark: query.batches ? lateWatermark : watermark,
      ownWatermarks: steps.map((_, step) =>
        index > 0 ? (records[index - 1]!.summary!.ownWatermarks[step] ?? 0) : watermark,
      ),
    })),
    panels: pasts.map((past) => panelOf(past, followed)),
    sources: query.batches?.sourceNames.map((name) => name ?? '') ?? [''],
    watermarks: steps.map(({ node }) => ({
      source: sourcesOf(node)
        .map(({ name }) => name)
        .join(', '),
      delayMs: node.delayMs,
    })),
  });
}

function panelOf(past: Past, followed: FollowedRows | undefined): Panel {
  const { holder, reading } = past;
  const { operator } = holder;
  const { indexes, ...keys } = rankKeys(past);
  const lines = new Lines(past, indexes, followed);
  const spans = new Spans(past, indexes, lines);
  for (const record of past.records) {
    const calls = past.callsIn(record);
    lines.addBatch(record, calls);
    spans.addBatch(record, calls);
  }
  const hasWatermark = reading.axis === 'eventTime' && (operator?.hasWatermark ?? true);
  return {
    operator: holder.store.operatorId,
    method: operator?.node.method ?? 'TwsTester',
    axis: reading.axis,
    hasWatermark,
    dropsLateRows: hasWatermark && (operator?.dropsLateRows ?? true),
    sharesRows: reading.slideMs !== undefined,
    ...keys,
    spans: spans.finish(),
    lines: lines.all,
    crowd: lines.crowd,
  };
}
