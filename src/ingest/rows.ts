import type { StructType } from '../schema/types/data-type.js';
import { CellContext, type CellSettings } from './cells/cell-context.js';
import { NeedsSurvey } from './cells/survey.js';
import { checkColumns, type RowShape } from './check-columns.js';
import { Malformed } from './records/record.js';
import { RowReader, type InputRow } from './row-reader.js';
import type { SourceFile, SourceFiles } from './source-files.js';

/** Rows that are still to be run, in order. */
export interface RowQueue {
  /** The next row, without taking it. Undefined at the end. */
  peek(): Promise<InputRow | undefined>;
  /** The next row if it takes no waiting, which spares most rows an await. */
  ready(): InputRow | undefined;
  /** Takes the row that `peek` or `ready` gave. */
  advance(): void;
}

/** The rows of one source. */
export class Rows implements RowQueue {
  readonly type: StructType;
  private file: (SourceFile & { readonly reader: RowReader }) | undefined;
  private next: InputRow | undefined;
  private survey: NeedsSurvey | undefined;

  constructor(
    private readonly files: SourceFiles,
    private readonly shape: RowShape,
    private readonly settings: CellSettings,
    private readonly drop: (malformed: Malformed) => void,
  ) {
    this.type = shape.type;
  }

  /** Moves to the next file, or at the start to the first. */
  async openFile(): Promise<void> {
    const { shape, settings } = this;
    const file = await this.files.next();
    if (!file) return (this.file = undefined);
    const { records, bookmark } = file;
    await checkColumns(records, shape, this.file === undefined, settings.notes);
    const reader = new RowReader(records, shape, new CellContext(records, settings));
    this.file = { records, bookmark, reader };
    // The rows that are passed over may be the only ones to show how the file writes dates and numbers.
    if (bookmark) await reader.observing((observe) => bookmark.skip(records, observe));
  }

  async peek(): Promise<InputRow | undefined> {
    while (this.file && !this.ready()) {
      const { survey } = this;
      this.survey = undefined;
      if (survey) await this.file.reader.survey(survey);
      else if (!(await this.file.records.queue.peek())) await this.openFile();
    }
    return this.next;
  }

  ready(): InputRow | undefined {
    for (let record; !this.next && (record = this.file?.records.queue.ready());) {
      const read = this.file!.reader.read(record);
      if (read instanceof NeedsSurvey) return void (this.survey = read);
      if (!(read instanceof Malformed)) return (this.next = read);
      if (!read.isSkippable || this.settings.options.mode !== 'dropmalformed') throw read.toError();
      this.drop(read);
      this.advance();
    }
    return this.next;
  }

  advance(): void {
    const { records, bookmark } = this.file!;
    bookmark?.add(records.queue.ready()!);
    records.queue.advance();
    this.next = undefined;
  }
}
