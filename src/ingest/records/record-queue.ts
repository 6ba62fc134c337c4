import { Malformed, type Parsed, type RawRecord } from './record.js';

/** How much may still be looked at ahead. */
export class SampleBudget {
  records = 10_000;
  characters = 16_000_000;

  get isSpent(): boolean {
    return this.records <= 0 || this.characters <= 0;
  }
}

/** A file's records in order, with a bounded look ahead. */
export class RecordQueue {
  /** Told of each bad record that is passed over. */
  onMalformed: (malformed: Malformed) => void = () => {};
  private records: Parsed[] = [];
  private position = 0;
  private isAtEnd = false;
  private failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly chunks: AsyncIterator<Parsed[]>,
    private readonly dropsMalformed: boolean,
  ) {}

  /** The next record, without taking it. Undefined at the end. */
  async peek(): Promise<RawRecord | undefined> {
    while (!this.ready() && !this.isAtEnd) await this.readChunk();
    const record = this.ready();
    if (!record && this.failure) throw this.failure.error;
    return record;
  }

  /** The next record if it has been read already, which spares most records an await. */
  ready(): RawRecord | undefined {
    for (; this.position < this.records.length; this.position++) {
      const record = this.records[this.position]!;
      if (!(record instanceof Malformed)) return record;
      this.onMalformed(record);
    }
    return undefined;
  }

  advance(): void {
    this.position++;
  }

  /** The records from the next one on. How many depends on the file alone, not on how it arrives. */
  async sample(budget = new SampleBudget()): Promise<RawRecord[]> {
    const sample: RawRecord[] = [];
    for (let ahead = 0; !budget.isSpent;) {
      const record = this.records[this.position + ahead];
      if (record) {
        ahead++;
        budget.records--;
        if (record instanceof Malformed) continue;
        sample.push(record);
        budget.characters -= record.size;
      } else if (this.isAtEnd) break;
      else await this.readChunk();
    }
    // What comes after a fault is never run, so it is no part of a sample.
    if (this.failure) budget.records = 0;
    return sample;
  }

  // A fault waits until the records before it are taken, so that looking ahead does not change what is run.
  private async readChunk(): Promise<void> {
    try {
      const next = await this.chunks.next();
      if (next.done) return void (this.isAtEnd = true);
      const chunk = next.value;
      // A parser ends its chunk at a bad record.
      const last = chunk.at(-1);
      const isFatal = last instanceof Malformed && !(this.dropsMalformed && last.isSkippable);
      if (isFatal) chunk.pop();
      if (this.position === this.records.length) [this.records, this.position] = [chunk, 0];
      else for (const record of chunk) this.records.push(record);
      if (isFatal) throw last.toError();
    } catch (error) {
      this.failure = { error };
      this.isAtEnd = true;
    }
  }
}
