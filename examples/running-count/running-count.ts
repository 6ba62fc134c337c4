import { StatefulProcessor } from 'tws-tester';
import type { StatefulProcessorHandle, ValueState } from 'tws-tester';

export type Click = { page: string };
export type Count = { user: string; count: number };

/** How many clicks each user has made so far. */
export class RunningCount extends StatefulProcessor<string, Click, Count> {
  private count!: ValueState<number>;

  init(handle: StatefulProcessorHandle) {
    this.count = handle.getValueState('count', 'long');
  }

  handleInitialState(_user: string, earlierCount: number) {
    this.count.update(earlierCount);
  }

  *handleInputRows(user: string, clicks: Iterable<Click>) {
    const count = (this.count.get() ?? 0) + [...clicks].length;
    this.count.update(count);
    yield { user, count };
  }
}
