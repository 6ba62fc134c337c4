import type { RawRecord } from './record.js';

const SAMPLE_RECORDS = 10_000;
const SAMPLE_CHARACTERS = 16_000_000;

/** A file's records in order, with a bounded look ahead. */
export class RecordQueue {
  private records: RawRecord[] = [];
  private position = 0;
  private isAtEnd = false;
  private failure: { readonly error: unknown } | undefined;

  constructor(private readonly chunks: AsyncIterator<RawRecord[]> | Iterator<RawRecord[]>) {}

  /** The next record, without taking it. Undefined at the end. */
  async peek(): Promise<RawRecord | undefined> {
    while (this.position === this.records.length && !this.isAtEnd) await this.readChunk();
    if (this.position === this.records.length && this.failure) throw this.failure.error;
    return this.records[this.position];
  }

  /** The next record if it has been read already, which spares most records an await. */
  get ready(): RawRecord | undefined {
    return this.records[this.position];
  }

  advance(): void {
    this.position++;
  }

  /** The records from the next one on. How many depends on the file alone, not on how it arrives. */
  async sample(): Promise<RawRecord[]> {
    const sample: RawRecord[] = [];
    for (let size = 0; sample.length < SAMPLE_RECORDS && size < SAMPLE_CHARACTERS;) {
      const record = this.records[this.position + sample.length];
      if (record) {
        sample.push(record);
        size += record.size;
      } else if (this.isAtEnd) break;
      else await this.readChunk();
    }
    return sample;
  }

  // A fault waits until the records before it are taken, so that looking ahead does not change what is run.
  private async readChunk(): Promise<void> {
    try {
      const next = await this.chunks.next();
      if (next.done) this.isAtEnd = true;
      else [this.records, this.position] = [this.records.slice(this.position).concat(next.value), 0];
    } catch (error) {
      this.failure = { error };
      this.isAtEnd = true;
    }
  }
}
