import { rowsIn } from '../../engine/flow.js';
import { sourcesOf } from '../../job/plan.js';
import type { KeyId } from '../../schema/keys/keys.js';
import type { InspectedQuery } from '../inspected.js';
import type { RowMark, RowPlace } from './model.js';
import { readingOf } from './reading.js';
import { cellsOf, cellsText } from './value-text.js';

/** Every row that an operator met in a batch. Those that were dropped on their way to it have no key. */
export type FollowedRows = (batch: number, operator: number) => { key?: KeyId; mark: RowMark }[];

interface Origin {
  readonly place: RowPlace;
  readonly text: string;
  time: number | null;
}

/**
 * Notes where each row of a `StreamTester` goes, from now on. The history keeps only a sample of rows, and
 * not where they came from. This slows a batch, so it is for a page that lets rows be moved.
 */
export function followRows({ state, holders, batches }: InspectedQuery): FollowedRows {
  // By batch, and then by source or operator. A batch that is tried again writes over its first try.
  const given: Map<string, Origin[]>[] = [];
  const met: ReturnType<FollowedRows>[][] = [];
  const readings = new Map(holders.map((holder) => [holder.operator, readingOf(holder)]));
  let originOfInput = new Map<unknown, unknown>();

  batches!.probe = {
    onSource(source = '', rows) {
      const batch = state.nextBatchId;
      const origins = rows.map((row, index): Origin => ({
        place: { source, batch, index },
        text: cellsText(cellsOf(row)),
        time: null,
      }));
      (given[batch] ??= new Map()).set(source, origins);
      return origins;
    },
    onWatermark({ timeOf }, { partitions, origins }) {
      const rows = rowsIn(partitions);
      (rowsIn(origins!) as (Origin | undefined)[]).forEach((origin, index) => {
        if (origin) origin.time = timeOf(rows[index]);
      });
    },
    onInput(operator, rows, origins) {
      const reading = readings.get(operator)!;
      originOfInput = new Map(reading.dropsDuplicates ? rows.map((row, at) => [row, origins[at]]) : []);
      (met[state.nextBatchId] ??= [])[operator.store.operatorId] = rows.map((row, index) => {
        const place = (origins[index] as Origin | undefined)?.place;
        const time = reading.timeOf(row);
        // A row without a time falls in no window.
        const isFiltered = reading.hasWindows && time === null;
        const fate = isFiltered ? 'filtered' : operator.lateTimeOf(row) === undefined ? undefined : 'late';
        return {
          key: isFiltered ? undefined : reading.keyOfRow(row),
          mark: { time, text: cellsText(cellsOf(row, time ?? 0)), fate, place },
        };
      });
      return rows;
    },
    // Only a dedupe emits the rows that it was given.
    onEmit: (_operator, _key, row) => originOfInput.get(row),
    onOutput() {},
  };

  const firstReader = (source: string): number | undefined =>
    holders.find(({ operator }) =>
      sourcesOf(operator!.node.inputs[0]!).some(({ name = '' }) => name === source),
    )?.store.operatorId;

  return (batch, operator) => {
    if (batch >= state.nextBatchId) return [];
    const arrived = met[batch]?.[operator] ?? [];
    const all = new Set(met[batch]?.flat().map(({ mark: { place } }) => `${place?.index} ${place?.source}`));
    const dropped = [...(given[batch] ?? [])]
      .flatMap(([source, origins]) => (firstReader(source) === operator ? origins : []))
      .filter(({ place }) => !all.has(`${place.index} ${place.source}`));
    return [...arrived, ...dropped.map((origin) => ({ mark: { ...origin, fate: 'filtered' as const } }))];
  };
}
