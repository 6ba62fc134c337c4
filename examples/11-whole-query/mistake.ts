import { clicks, sessions } from './job.js';

export default clicks
  .groupBy(['customer', 'user'])
  // The mistake: by the time that a session is emitted, the watermark has passed its start.
  .transformWithState({ processor: sessions, timeMode: 'EventTime', eventTimeColumnName: 'start' })
  .groupBy('customer')
  .window('start', '1 hour')
  .agg({ sessions: 'count(*)', clicks: 'sum(clicks)' });
