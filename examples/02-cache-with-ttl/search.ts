import * as fc from 'fast-check';

type Message = { cents: number | null };
type After = { stream: { processingTime: number }; rows: Message[]; output: Message[] };

const quote = fc.record({ product: fc.constant('tea'), version: fc.nat(2), cents: fc.constant(250) });
const lookup = fc.constant({ product: 'tea', request: 'r1' });
const lastQuoteOf = new WeakMap<object, number>();

/** The options of `checkJob` for this lesson. */
export default {
  row: fc.oneof(quote, lookup),
  // No price is served ten minutes after the last quote.
  invariant: ({ stream, rows, output }: After) => {
    if (rows.some(({ cents }) => cents)) lastQuoteOf.set(stream, stream.processingTime);
    const age = stream.processingTime - (lastQuoteOf.get(stream) ?? -Infinity);
    return age < 10 * 60_000 || output.every(({ cents }) => cents === null);
  },
};
