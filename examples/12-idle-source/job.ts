import { readStream } from 'tws-tester';

/** A row without an amount is a heartbeat: it says only that its source has come this far. */
const SALE = 'cents int, time timestamp';

export const web = readStream(SALE, { name: 'web' });
export const shop = readStream(SALE, { name: 'shop' });

// Each source has a watermark of its own, and the query's is the lesser of the two.
export default web
  .withWatermark('time', '5 minutes')
  .union(shop.withWatermark('time', '5 minutes'))
  // After the watermarks, so that a heartbeat moves its source's before it is dropped.
  .filter(({ cents }) => cents !== null)
  .groupBy()
  .window('time', '1 hour')
  .agg({ sales: 'count(*)', cents: 'sum(cents)' });
