import { shop, web } from './job.js';

export default web
  .union(shop)
  // The mistake: one watermark for both, which follows the faster source.
  .withWatermark('time', '5 minutes')
  .filter(({ cents }) => cents !== null)
  .groupBy()
  .window('time', '1 hour')
  .agg({ sales: 'count(*)', cents: 'sum(cents)' });
