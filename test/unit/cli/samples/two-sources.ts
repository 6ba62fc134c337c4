import { readStream } from 'tws-tester';

const source = (name: 'web' | 'app') => readStream('id long, ts timestamp', { name }).withWatermark('ts', 0);

export default source('web')
  .union(source('app'))
  .dropDuplicatesWithinWatermark(['id'])
  .groupBy()
  .window('ts', '1 minute')
  .agg({ visits: 'count(*)' });
