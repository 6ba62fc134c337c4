import { defineProcessor, transformWithState } from 'tws-tester';

/** How often each page has been viewed so far. */
export const runningCount = defineProcessor({
  keyType: 'string',
  outputStructType: 'page string, views long',
  state: { views: { value: 'long' } },

  *handleInputRows(page, rows) {
    // `this.state.views` is not a number, but a way to reach the number of whichever page is being handled.
    const views = (this.state.views.get() ?? 0) + [...rows].length;
    this.state.views.update(views);
    yield { page, views };
  },
});

export default transformWithState({
  processor: runningCount,
  groupBy: 'page',
  inputStructType: 'page string not null',
  outputMode: 'Update',
});
