import type { Note } from '../notes.js';
import type { DateOrder, DecimalMark, ReadingOptions, TimeUnit } from '../options.js';
import type { TimeZone } from '../time-zone.js';
import type { Records } from '../records/open-records.js';
import { Convention, type Survey } from './convention.js';

const MAX_NOTES = 10;

/** What the cells of one file share. */
export class CellContext {
  readonly survey: Survey = { stage: 'not begun', line: 0 };
  readonly decimalMark: Convention<DecimalMark>;
  readonly dateOrder: Convention<DateOrder>;
  readonly timeUnit: TimeUnit | undefined;
  /** Semicolons are the sign of a country with a decimal comma, where 1.234 is as likely a thousand. */
  readonly usualMark: DecimalMark | undefined;
  private readonly fileName: string;
  private readonly topics = new Set<string>();

  constructor(
    { name: fileName, header }: Records,
    /** Whether the types come from the first rows, and not from the job. */
    readonly isInferred: boolean,
    options: ReadingOptions,
    readonly zone: TimeZone,
    private readonly note: Note,
  ) {
    this.fileName = fileName;
    const noteHere = (message: string): void => note(`${fileName}, line ${this.survey.line}: ${message}`);
    this.decimalMark = new Convention(
      '--decimal-mark',
      options.decimalMark,
      { point: 'a decimal point', comma: 'a decimal comma' },
      this.survey,
      noteHere,
    );
    this.dateOrder = new Convention(
      '--date-order',
      options.dateOrder,
      { dmy: 'the day first', mdy: 'the month first', ymd: 'the year first' },
      this.survey,
      noteHere,
    );
    this.timeUnit = options.timeUnit;
    this.usualMark = header?.delimiter === ';' ? undefined : 'point';
  }

  /** Says something about the current line, once for each topic. */
  noteOnce(topic: string, message: string): void {
    if (this.survey.stage === 'under way' || this.topics.has(topic)) return;
    // Keys can differ in every record. Other topics are few.
    if (topic.startsWith('key ') && this.topics.size >= MAX_NOTES) return;
    this.topics.add(topic);
    this.note(`${this.fileName}, line ${this.survey.line}: ${message}`);
  }
}
