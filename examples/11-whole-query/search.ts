import * as fc from 'fast-check';

const message = fc.record({
  id: fc.nat(20).map((number) => `c${number}`),
  site: fc.constantFrom('shoes.example', 'hats.example', 'unknown.example'),
  user: fc.constantFrom('u1', 'u2'),
  time: fc.nat(12).map((steps) => new Date(Date.UTC(2026, 2, 2, 9, steps * 10))),
});

/** The options of `checkJob` for this lesson. Text that it made up itself would hardly ever be a click. */
export default { row: message.map((fields) => ({ value: JSON.stringify(fields) })) };
