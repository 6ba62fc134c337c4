import { transformWithState } from 'tws-tester';
import { SessionTracker } from '../../../examples/session-tracker/session-tracker.js';

export default transformWithState({
  processor: () => new SessionTracker(),
  groupBy: 'user',
  timeMode: 'ProcessingTime',
});
