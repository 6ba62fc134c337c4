import { createHash } from 'node:crypto';
import { rawText } from '../../ingest/records/raw-text.js';
import type { RecordQueue } from '../../ingest/records/record-queue.js';
import type { RawRecord } from '../../ingest/records/record.js';

// Each call of the hash costs more than a row's text.
const GATHERED_LENGTH = 16 * 1024;

/** Identifies the rows read so far by their cells, so saving a file with other line ends or delimiters changes nothing. */
export class RowsDigest {
  rows = 0;
  firstRow = '';
  private readonly hash = createHash('sha256');
  private gathered = '';

  add(record: RawRecord): void {
    this.gathered += `${record.isJson ? rawText(record) : JSON.stringify(record.values)}\n`;
    if (this.gathered.length > GATHERED_LENGTH) this.flush();
    if (++this.rows === 1) this.firstRow = this.digest;
  }

  /** Takes records until it has seen `rows`. Gives whether there were that many. */
  async advance(queue: RecordQueue, rows: number, observe?: (record: RawRecord) => void): Promise<boolean> {
    while (this.rows < rows) {
      const record = queue.ready() ?? (await queue.peek());
      if (!record) return false;
      this.add(record);
      observe?.(record);
      queue.advance();
    }
    return true;
  }

  get digest(): string {
    this.flush();
    return this.hash.copy().digest('hex');
  }

  private flush(): void {
    this.hash.update(this.gathered);
    this.gathered = '';
  }
}
