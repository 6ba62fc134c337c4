import { badInput } from '../command-error.js';
import type { Records } from '../../ingest/records/open-records.js';
import type { RecordQueue } from '../../ingest/records/record-queue.js';
import type { RawRecord } from '../../ingest/records/record.js';
import { amount } from '../output/summary.js';
import { RowsDigest } from './rows-digest.js';
import type { InputPosition } from './run-format.js';

/** Knows which rows of an input a checkpoint has seen. An input is known by its rows, whatever its name. */
export class InputTracker {
  private readonly seen = new RowsDigest();
  private resumed: InputPosition | undefined;

  constructor(
    private readonly earlier: readonly InputPosition[],
    private readonly path: string | null,
  ) {}

  get rows(): number {
    return this.seen.rows;
  }

  /** Looks, in a pass of its own, for the longest earlier input with which this one starts. */
  async findStart({ name, queue }: Records): Promise<void> {
    const pass = new RowsDigest();
    if (!(await advance(queue, pass, 1))) return;
    const alike = this.earlier
      .filter(({ firstRow }) => firstRow === pass.firstRow)
      .sort((a, b) => a.rows - b.rows);
    for (const input of alike) {
      if ((await advance(queue, pass, input.rows)) && pass.digest === input.digest) this.resumed = input;
    }
    // Reading it from the start would count its old rows twice, and going on would skip new ones.
    const edited = alike.find(
      ({ path, rows }) => path !== null && path === this.path && rows > (this.resumed?.rows ?? 0),
    );
    if (!edited) return;
    throw badInput(
      `${name} has changed within the ${amount(edited.rows, 'row')} that the checkpoint has seen. ` +
        'Put those rows back, or start again without the checkpoint. If all its rows are new, give the file another name.',
    );
  }

  /** Passes over the rows that `findStart` found. */
  async skip({ name, queue }: Records, observe: (record: RawRecord) => void): Promise<void> {
    const { resumed, seen } = this;
    if (!resumed) return;
    await advance(queue, seen, resumed.rows, observe);
    if (seen.digest !== resumed.digest)
      throw badInput(`${name} changed while it was read. Run the command again.`);
  }

  add(record: RawRecord): void {
    this.seen.add(record);
  }

  /** Earlier inputs are kept, so that a loop over many files can be run again as a whole. */
  get positions(): readonly InputPosition[] {
    const { path, resumed } = this;
    const { rows, firstRow, digest } = this.seen;
    if (rows === (resumed?.rows ?? 0)) return this.earlier;
    const others = this.earlier.filter((input) => input !== resumed || path === null || input.path !== path);
    return [...others, { path, rows, firstRow, digest }];
  }
}

/** Whether there were that many rows. */
async function advance(
  queue: RecordQueue,
  digest: RowsDigest,
  rows: number,
  observe?: (record: RawRecord) => void,
): Promise<boolean> {
  while (digest.rows < rows) {
    const record = queue.ready ?? (await queue.peek());
    if (!record) return false;
    digest.add(record);
    observe?.(record);
    queue.advance();
  }
  return true;
}
