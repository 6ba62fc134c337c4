import { showValue } from '../support/show-value.js';
import { Mismatch } from '../schema/codecs/codec.js';
import { StructType } from '../schema/types/data-type.js';
import type { CellContext } from './cells/cell-context.js';
import { StructReader } from './cells/cell-reader.js';
import { NEEDS_DECISION } from './cells/convention.js';
import { NeedsSurvey } from './cells/survey.js';
import type { RowShape } from './check-columns.js';
import { looseName } from './column-names.js';
import type { Records } from './records/open-records.js';
import { Malformed, type RawRecord } from './records/record.js';
import { countLineBreaks } from './text/decode-text.js';

export interface InputRow {
  readonly source: string | undefined;
  /** The name of its input. */
  readonly file: string;
  readonly line: number;
  readonly row: Record<string, unknown>;
  /** From the column that drives processing time. */
  readonly time: number | undefined;
}

/** Turns the records of one file into the rows that a job sees. */
export class RowReader {
  private readonly rowReader: StructReader;
  private readonly clockReader: StructReader | undefined;
  /** The one that is at work, which knows the position of a bad cell. */
  private reader: StructReader;
  private ddl: string | undefined;

  constructor(
    private readonly records: Records,
    private readonly shape: RowShape,
    private readonly context: CellContext,
  ) {
    const { type, clockColumn } = shape;
    const isClock = (name: string): boolean => looseName(name) === looseName(clockColumn ?? '');
    // The columns of a header are checked once, by checkColumns.
    this.reader = this.rowReader = new StructReader(type, '', context, records.header ? () => true : isClock);
    if (clockColumn !== undefined)
      this.clockReader = new StructReader(
        new StructType().add(clockColumn, 'timestamp'),
        '',
        context,
        () => true,
      );
  }

  /** A record that needs a survey can be read once `survey` has run. */
  read(record: RawRecord): InputRow | Malformed | NeedsSurvey {
    try {
      return this.rowOf(record);
    } catch (error) {
      if (error instanceof NeedsSurvey) return error;
      if (error instanceof Mismatch) return this.malformed(record, error);
      throw error;
    }
  }

  async survey({ topic }: NeedsSurvey): Promise<void> {
    const sample = await this.records.queue.sample();
    await this.observing((observe) => sample.forEach(observe));
    this.context.survey.done.add(topic);
  }

  /** Has records read only for what their cells show about the file's conventions. */
  observing(walk: (observe: (record: RawRecord) => void) => unknown): Promise<void> {
    return this.context.survey.during(() =>
      walk((record) => {
        try {
          this.rowOf(record);
        } catch (error) {
          if (!(error instanceof Mismatch)) throw error;
        }
      }),
    );
  }

  private rowOf(record: RawRecord): InputRow {
    const { clockReader, records, shape } = this;
    const { line } = record;
    this.context.survey.line = line;
    const row = (this.reader = this.rowReader).read(record);
    const clock =
      clockReader &&
      ((this.reader = clockReader).read(records.fieldsOf?.(record) ?? record)[
        shape.clockColumn!
      ] as Date | null);
    return { source: shape.source, file: records.name, line, row, time: clock?.valueOf() };
  }

  private malformed(record: RawRecord, error: Mismatch): Malformed {
    const { name, header } = this.records;
    const { position } = this.reader;
    const path = showValue(error.path.slice(1));
    const column = header && position >= 0 ? `column ${position + 1} (${path})` : `column ${path}`;
    const hint =
      this.context.isInferred && position >= 0 && !error.problem.includes(' --')
        ? `\nThe type was inferred from the first rows. To change it, give the job an inputStructType like ${(this.ddl ??= JSON.stringify(this.shape.type.toDDL()))}.`
        : '';
    return new Malformed(
      name,
      lineOf(record, position),
      error.problem + hint,
      column,
      error.condition !== NEEDS_DECISION,
    );
  }
}

/** In CSV, the cells before this one may hold line breaks. */
function lineOf({ line, lines, values, isJson }: RawRecord, position: number): number {
  if (position < 0) return line;
  if (isJson) return lines?.[position] ?? line;
  return line + countLineBreaks((values as (string | null)[]).slice(0, position).join(''));
}
