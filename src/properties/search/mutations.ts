import {
  CLOCK_WAYS,
  EVENT_WAYS,
  NO_MOVE,
  type BatchPlan,
  type RowPlan,
  type StreamPlan,
} from '../streams/plan.js';
import { Drafter, type Workshop } from './drafter.js';

type Batches = readonly BatchPlan[];

/** A stream that goes on from one that reached something new, or differs from it in a few places. */
export function mutated(workshop: Workshop, plan: StreamPlan): StreamPlan {
  const { dice } = workshop;
  const drafter = new Drafter(workshop);
  const again = (row: RowPlan): RowPlan => ({
    ...row,
    made: { ...row.made, fields: row.made.source.again(dice, row.made.fields) },
  });
  const varied = (row: RowPlan): RowPlan => ({
    ...row,
    made: { ...row.made, fields: row.made.source.varied(dice, row.made.fields) },
  });
  const forNextKey = ({ made: { source, fields }, key: own }: RowPlan): RowPlan => {
    const key = (own + 1) % workshop.maxKeys;
    return { made: { source, fields: source.rekeyed(dice, fields, key) }, key, time: NO_MOVE };
  };
  const retimed = (row: RowPlan): RowPlan => ({ ...row, time: drafter.time(EVENT_WAYS) });

  const mutate = (batches: Batches): Batches => {
    const rows = batches.flatMap((batch) => batch.rows);
    const known = (): RowPlan => (rows.length > 0 ? again(dice.pick(rows)) : drafter.row());
    /** Mostly for the key that the stream ended on. */
    const next = (): RowPlan =>
      dice.weighted<() => RowPlan>([
        [4, () => drafter.row(rows.at(-1)?.key)],
        [1, () => drafter.row()],
        [2, () => retimed(known())],
        [2, () => retimed(varied(known()))],
      ])();
    const at = dice.between(0, batches.length - 1);
    const batch = batches[at]!;
    const place = dice.between(0, Math.max(0, batch.rows.length - 1));
    const withRows = (changed: readonly RowPlan[]): Batches => batches.with(at, { ...batch, rows: changed });
    const changeRow = (change: (row: RowPlan) => RowPlan): Batches =>
      withRows(batch.rows.map((row, index) => (index === place ? change(row) : row)));
    const last = batches.at(-1)!;

    return dice.weighted<() => Batches>([
      [6, () => [...batches, { rows: [next()], clock: dice.chance(0.5) ? NO_MOVE : drafter.clock() }]],
      [3, () => batches.with(-1, { ...last, rows: [...last.rows, next()] })],
      [2, () => [...batches, ...drafter.batches(dice.between(1, 3))]],
      // Lets timers fire, so that what follows meets what they leave.
      [2, () => [...batches, ...timePassing(drafter, next), { rows: [next()], clock: NO_MOVE }]],
      // The same again, as after a reset or a redelivery.
      [
        1.5,
        () => [...batches, ...batches.slice(at).map((each) => ({ ...each, rows: each.rows.map(again) }))],
      ],
      [2, () => withRows(batch.rows.toSpliced(place, 0, next()))],
      [2, () => changeRow(varied)],
      [1.5, () => changeRow(retimed)],
      [1.5, () => batches.with(at, { ...batch, clock: drafter.clock(CLOCK_WAYS) })],
      [0.5, () => withRows(batch.rows.toSpliced(place, 1))],
      [
        1,
        () =>
          batches.toSpliced(
            at,
            1,
            { ...batch, rows: batch.rows.slice(0, place) },
            { rows: batch.rows.slice(place), clock: drafter.clock() },
          ),
      ],
      [
        1,
        () => batches.toSpliced(at, 2, { ...batch, rows: [...batch.rows, ...(batches[at + 1]?.rows ?? [])] }),
      ],
      [1.5, () => [{ ...last, rows }]],
      // Another key does the same, in the same batches.
      [2.5, () => batches.map((each) => ({ ...each, rows: [...each.rows, ...each.rows.map(forNextKey)] }))],
    ])();
  };

  let { batches } = plan;
  for (let left = dice.pick([1, 1, 1, 2, 2, 4]); left > 0; left--) batches = mutate(batches);
  return { ...plan, batches };
}

function timePassing(drafter: Drafter, next: () => RowPlan): BatchPlan[] {
  const mover = { ...next(), time: drafter.time(['releasesExpiry', 'releasesExpiry', 'leap']) };
  const rows = mover.made.source.layout.timeColumn === undefined ? [] : [mover];
  return [
    { rows, clock: NO_MOVE },
    { rows: [], clock: drafter.clock(['onExpiry', 'onExpiry', 'leap']) },
  ];
}
