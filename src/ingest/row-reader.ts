import { showValue, listNames } from '../support/show-value.js';
import { Mismatch } from '../schema/codecs/codec.js';
import { StructType } from '../schema/types/data-type.js';
import { InputError } from './input.js';
import type { Note } from './notes.js';
import type { CellContext } from './cells/cell-context.js';
import { StructReader } from './cells/cell-reader.js';
import { NeedsSurvey } from './cells/convention.js';
import { looseName, positionsOf } from './column-names.js';
import type { Records } from './records/open-records.js';
import type { RawRecord } from './records/record.js';
import { countLineBreaks } from './text/decode-text.js';

export interface InputRow {
  readonly record: RawRecord;
  readonly row: Record<string, unknown>;
  /** From the column that drives processing time. */
  readonly time: number | undefined;
}

export interface RowShape {
  readonly type: StructType;
  /** The columns without which the job cannot run. */
  readonly required: readonly string[];
  readonly clockColumn: string | undefined;
}

/** Turns records into the rows that a job sees. */
export class RowReader {
  private readonly rowReader: StructReader;
  private readonly clockReader: StructReader | undefined;

  constructor(
    private readonly records: Records,
    private readonly shape: RowShape,
    private readonly context: CellContext,
  ) {
    const { type, clockColumn } = shape;
    const isClock = (name: string): boolean => looseName(name) === looseName(clockColumn ?? '');
    // The columns of a header are checked once, by checkColumns.
    this.rowReader = new StructReader(type, '', context, records.header ? () => true : isClock);
    if (clockColumn !== undefined)
      this.clockReader = new StructReader(
        new StructType().add(clockColumn, 'timestamp'),
        '',
        context,
        () => true,
      );
  }

  /** Refuses a file that lacks a required column, where a misspelling would give null in every row. */
  async checkColumns(note: Note): Promise<void> {
    const { name: fileName, header, queue } = this.records;
    const { type, clockColumn = [] } = this.shape;
    const required = [...new Set([this.shape.required, clockColumn].flat())];
    let given = header?.names ?? (await queue.peek())?.names;
    if (!given) return;
    const absent = (names: readonly string[]): string[] =>
      names.filter((name) => positionsOf(name, given!).length === 0);
    if (!header && absent(required).length > 0)
      given = [...new Set((await queue.sample()).flatMap(({ names }) => names))];
    if (absent(required).length > 0) {
      const ofJob = absent(this.shape.required);
      const [names, asker] =
        ofJob.length > 0 ? [ofJob, 'the job'] : [absent(required), '--processing-time-column'];
      throw new InputError(
        `${fileName} lacks ${listNames(names)}, which ${asker} needs. Its columns are ${listNames(given.slice(0, 50))}. ` +
          `Correct the name in the file or in ${asker}.`,
      );
    }
    if (!header) return;
    const used = new Set(
      [...type.fieldNames(), clockColumn].flat().flatMap((name) => positionsOf(name, given)),
    );
    const [missing, unused] = [absent(type.fieldNames()), given.filter((_, index) => !used.has(index))];
    if (missing.length > 0) note(`${fileName} lacks ${listNames(missing)}, so the job sees null there.`);
    if (unused.length > 0)
      note(`${fileName} has ${listNames(unused)}, which the schema lacks and the job does not see.`);
  }

  /** Takes the next row, or gives undefined at the end. */
  async next(): Promise<InputRow | undefined> {
    const { queue } = this.records;
    const record = queue.ready ?? (await queue.peek());
    if (!record) return undefined;
    let row: InputRow;
    try {
      row = this.read(record);
    } catch (error) {
      if (!(error instanceof NeedsSurvey)) throw error;
      for (const ahead of await queue.sample()) this.observe(ahead);
      this.context.survey.stage = 'done';
      row = this.read(record);
    }
    queue.advance();
    return row;
  }

  private read(record: RawRecord): InputRow {
    this.context.survey.line = record.line;
    const row = this.readWith(this.rowReader, record);
    const clock =
      this.clockReader && (this.readWith(this.clockReader, record)[this.shape.clockColumn!] as Date | null);
    return { record, row, time: clock?.getTime() };
  }

  private readWith(reader: StructReader, record: RawRecord): Record<string, unknown> {
    try {
      return reader.read(record);
    } catch (error) {
      if (!(error instanceof Mismatch) || this.context.survey.stage === 'under way') throw error;
      const { name, header } = this.records;
      const { position } = reader;
      const path = showValue(error.path.slice(1));
      const column = header && position >= 0 ? `column ${position + 1} (${path})` : `column ${path}`;
      const { type } = this.shape;
      const hint =
        this.context.isInferred && position >= 0 && !error.problem.includes(' --')
          ? `\nThe type was inferred from the first rows. To change it, give the job an inputStructType like ${JSON.stringify(type.toDDL())}.`
          : '';
      throw new InputError(`${name}, line ${lineOf(record, position)}, ${column} ${error.problem}${hint}`);
    }
  }

  /** Reads a record only for what its cells show about the file's conventions. */
  observe(record: RawRecord): void {
    const { survey } = this.context;
    const { stage } = survey;
    survey.stage = 'under way';
    try {
      this.read(record);
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
    }
    survey.stage = stage;
  }
}

/** In CSV, the cells before this one may hold line breaks. */
function lineOf({ line, lines, values }: RawRecord, position: number): number {
  if (position < 0) return line;
  return (
    lines?.[position] ?? line + countLineBreaks((values as (string | null)[]).slice(0, position).join(''))
  );
}
