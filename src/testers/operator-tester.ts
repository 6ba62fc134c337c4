import type { Inspected, InspectedQuery } from '../inspect/inspected.js';
import { Tester } from './tester.js';

/** One stateful operator of a running query: its state, its timers, and the watermark that it sees. */
export class OperatorTester<Key = unknown> extends Tester<Key> {
  /** @internal */
  protected readonly inspected: InspectedQuery;

  /** @internal */
  constructor(query: InspectedQuery, holder: Inspected) {
    super(query.state);
    this.inspected = { ...query, holders: [holder], watermark: () => holder.watermark() };
  }
}
