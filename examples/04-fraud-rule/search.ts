import * as fc from 'fast-check';

/** The options of `checkJob` for this lesson. */
export default {
  // The id follows from the rest, so equal ids are true repeats.
  row: fc
    .tuple(fc.constantFrom('FR', 'BR', null), fc.constantFrom('09:00', '09:02', '09:15', '09:17', '09:40'))
    .map(([country, time]) => ({
      card: 'card-1',
      id: `${country} at ${time}`,
      country,
      time: new Date(`2026-03-02T${time}Z`),
    })),
  properties: ['order-invariant'],
  maxBatches: 3,
} as const;
