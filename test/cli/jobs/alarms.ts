import { transformWithState } from 'tws-tester';

/** Rings ten seconds of event time after each row. */
export default transformWithState({
  processor() {
    let handle;
    return {
      init(given) {
        handle = given;
      },
      handleInputRows(_user, rows) {
        for (const { ts } of rows) handle.registerTimer(ts.getTime() + 10_000);
      },
      handleExpiredTimer: (user, _, info) => [{ user, at: new Date(info.getExpiryTimeInMs()) }],
    };
  },
  groupBy: 'user',
  timeMode: 'EventTime',
  watermark: { column: 'ts', delay: '5 seconds' },
});
