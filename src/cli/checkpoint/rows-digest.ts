import { createHash } from 'node:crypto';
import { rawText } from '../../ingest/records/raw-text.js';
import type { RawRecord } from '../../ingest/records/record.js';

/** Identifies the rows read so far by their cells, so saving a file with other line ends or delimiters changes nothing. */
export class RowsDigest {
  rows = 0;
  firstRow = '';
  private readonly hash = createHash('sha256');

  add(record: RawRecord): void {
    this.hash.update(`${record.lines ? rawText(record) : JSON.stringify(record.values)}\n`);
    if (++this.rows === 1) this.firstRow = this.digest;
  }

  get digest(): string {
    return this.hash.copy().digest('hex');
  }
}
