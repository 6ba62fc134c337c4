import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { StatefulProcessorHandle, ValueState } from 'tws-tester';

type Entry = { shop: string; cents: number | null };
type Report = { shop: string; cents: number };

/** The first version: each shop's takings, in an `int` that a busy shop will outgrow. */
class Takings extends StatefulProcessor<string, Entry, Report> {
  private totals!: ValueState<{ cents: number }>;

  init(handle: StatefulProcessorHandle) {
    this.totals = handle.getValueState('totals', 'cents int');
  }

  *handleInputRows(shop: string, entries: Iterable<Entry>) {
    let cents = this.totals.get()?.cents ?? 0;
    for (const entry of entries) cents += entry.cents ?? 0;
    this.totals.update({ cents });
    yield { shop, cents };
  }
}

export default transformWithState({
  processor: () => new Takings(),
  groupBy: 'shop',
  inputStructType: 'shop string not null, cents int',
  outputStructType: 'shop string, cents long',
  outputMode: 'Update',
});
