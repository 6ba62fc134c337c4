import type { Input } from './input.js';
import { NO_NOTES } from './notes.js';
import { openRecords, type RecordOptions, type Records } from './records/open-records.js';
import { SampleBudget } from './records/record-queue.js';
import type { Malformed, RawRecord } from './records/record.js';

/** How far earlier runs have come in one input. */
export interface Bookmark {
  /** Takes the records that were run before out of the queue, and shows each to `observe`. */
  skip(records: Records, observe: (record: RawRecord) => void): Promise<void>;
  /** Told of each record after those, as it is taken. */
  add(record: RawRecord): void;
}

/** `preview` reads any input of the source from its start, without using it up. */
export type FindBookmark = (input: Input, preview: (input: Input) => Promise<Records>) => Promise<Bookmark>;

export interface SourceFile {
  readonly records: Records;
  readonly bookmark: Bookmark | undefined;
}

export interface FileSample {
  readonly file: Records;
  readonly records: readonly RawRecord[];
}

/** Opens the inputs of a source one after the other, and passes over those without records. */
export class SourceFiles {
  /** Those that a sample has opened, and that are still to be read. */
  private readonly opened: SourceFile[] = [];
  private position = 0;

  constructor(
    private readonly inputs: readonly Input[],
    private readonly options: Omit<RecordOptions, 'willReadAgain'>,
    private readonly findBookmark: FindBookmark | undefined,
    private readonly onMalformed: (malformed: Malformed) => void,
  ) {}

  async next(): Promise<SourceFile | undefined> {
    return this.opened.pop() ?? (await this.openNext());
  }

  /** The first records of the source, however many files hold them. Call it before `next`. */
  async sample(): Promise<FileSample[]> {
    const budget = new SampleBudget();
    const samples: FileSample[] = [];
    for (let file; !budget.isSpent && (file = await this.openNext());) {
      this.opened.push(file);
      samples.push({ file: file.records, records: await file.records.queue.sample(budget) });
    }
    this.opened.reverse();
    return samples;
  }

  private async openNext(): Promise<SourceFile | undefined> {
    const { options } = this;
    const preview = (input: Input): Promise<Records> =>
      openRecords(input, { ...options, notes: NO_NOTES, willReadAgain: true });
    for (let input; (input = this.inputs[this.position++]);) {
      const bookmark = await this.findBookmark?.(input, preview);
      const records = await openRecords(input, { ...options, willReadAgain: false });
      records.queue.onMalformed = this.onMalformed;
      if (await records.queue.peek()) return { records, bookmark };
    }
    return undefined;
  }
}
