import { readStream } from 'tws-tester';
import { billing, CLICK } from './job.js';

export default readStream(CLICK)
  // The mistake: a click is known by its delivery, which is new each time that it is sent.
  .map((click) => ({ ...click, id: click.delivery }), CLICK)
  .withWatermark('time', '10 minutes')
  .groupBy('campaign')
  .transformWithState({ processor: billing, timeMode: 'EventTime' });
