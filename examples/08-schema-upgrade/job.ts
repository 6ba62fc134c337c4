import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { StatefulProcessorHandle, ValueState } from 'tws-tester';

/** A sale, or with negative cents a refund. */
export type Entry = { shop: string; cents: number | null };
export type Report = { shop: string; cents: number; refunds: number };

/** The second version: the takings are a `long`, and refunds are counted from the upgrade on. */
export class Takings extends StatefulProcessor<string, Entry, Report> {
  // `refunds` is null in whatever the first version wrote.
  private totals!: ValueState<{ cents: number; refunds: number | null }>;

  init(handle: StatefulProcessorHandle) {
    this.totals = handle.getValueState('totals', 'cents long, refunds long');
  }

  *handleInputRows(shop: string, entries: Iterable<Entry>) {
    const before = this.totals.get();
    const totals = { cents: before?.cents ?? 0, refunds: before?.refunds ?? 0 };
    for (const { cents } of entries) {
      if (cents === null) continue;
      totals.cents += cents;
      if (cents < 0) totals.refunds++;
    }
    this.totals.update(totals);
    yield { shop, ...totals };
  }
}

export const query = {
  groupBy: 'shop',
  inputStructType: 'shop string not null, cents int',
  outputStructType: 'shop string, cents long, refunds long',
  outputMode: 'Update',
} as const;

export default transformWithState({ ...query, processor: () => new Takings() });
