import { transformWithState } from 'tws-tester';
import { Totals } from '../processors.js';

export default transformWithState({
  processor: () => new Totals(),
  groupBy: 'k',
  outputMode: 'Update',
  inputStructType: 'k string, amount double',
  outputStructType: 'key string, count long, sum double',
});
