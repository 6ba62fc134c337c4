import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { StatefulProcessorHandle, ValueState } from 'tws-tester';

export type View = { page: string };
export type Count = { page: string; views: number };

/** How often each page has been viewed so far. */
export class RunningCount extends StatefulProcessor<string, View, Count> {
  // Not a number, but a way to reach the number of whichever page is being handled.
  private views!: ValueState<number>;

  init(handle: StatefulProcessorHandle) {
    this.views = handle.getValueState('views', 'long');
  }

  *handleInputRows(page: string, rows: Iterable<View>) {
    const views = (this.views.get() ?? 0) + [...rows].length;
    this.views.update(views);
    yield { page, views };
  }
}

export default transformWithState({
  processor: () => new RunningCount(),
  groupBy: 'page',
  inputStructType: 'page string not null',
  outputStructType: 'page string, views long',
  outputMode: 'Update',
});
