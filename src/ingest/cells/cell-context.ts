import { looseName } from '../column-names.js';
import type { Notes } from '../notes.js';
import type { DateOrder, DecimalMark, ReadingOptions, TimeUnit } from '../options.js';
import type { Records } from '../records/open-records.js';
import type { TimeZone } from '../time-zone.js';
import { Convention } from './convention.js';
import type { DistinctKeys } from './distinct-keys.js';
import { Survey } from './survey.js';

/** What the files of one source share. */
export interface CellSettings {
  readonly options: ReadingOptions;
  readonly zone: TimeZone;
  readonly notes: Notes;
  /** The columns without which the job cannot run. */
  readonly required: readonly string[];
  /** Undefined if the types come from the job, and not from the first rows. */
  readonly inferredKeys: DistinctKeys | undefined;
}

/** What the cells of one file share. */
export class CellContext {
  readonly survey = new Survey();
  readonly decimalMark: Convention<DecimalMark>;
  readonly dateOrder: Convention<DateOrder>;
  /** Semicolons are the sign of a country with a decimal comma, where 1.234 is as likely a thousand. */
  readonly usualMark: DecimalMark | undefined;
  readonly hasHeader: boolean;
  readonly isInferred: boolean;
  readonly isVerbatim: boolean;
  readonly zone: TimeZone;
  private readonly fileName: string;
  private readonly timeUnits = new Map<string, TimeUnit | undefined>();

  constructor(
    { name, header }: Pick<Records, 'name' | 'header'>,
    readonly settings: CellSettings,
  ) {
    const { options } = settings;
    this.fileName = name;
    this.hasHeader = header !== undefined;
    this.isInferred = settings.inferredKeys !== undefined;
    this.isVerbatim = options.verbatim === true;
    this.zone = settings.zone;
    this.decimalMark = new Convention(
      '--decimal-mark',
      options.decimalMark,
      { point: 'a decimal point', comma: 'a decimal comma' },
      this.survey,
      (message) => this.note('decimal marks', name, () => message),
    );
    this.dateOrder = new Convention(
      '--date-order',
      options.dateOrder,
      { dmy: 'the day first', mdy: 'the month first', ymd: 'the year first' },
      this.survey,
      (message) => this.note('date orders', name, () => message),
    );
    this.usualMark = header?.delimiter === ';' ? undefined : 'point';
  }

  isRequired(column: string): boolean {
    return this.settings.required.includes(column);
  }

  timeUnitOf(column: string): TimeUnit | undefined {
    if (!this.timeUnits.has(column)) {
      const { options } = this.settings;
      const general = options.timeUnit?.findLast((rule) => rule.column === undefined);
      this.timeUnits.set(column, ownTimeUnit(column, options) ?? general?.unit);
    }
    return this.timeUnits.get(column);
  }

  /** Says something about the current line, or about another place in the file. */
  note(kind: string, subject: string, message: () => string, place?: string): void {
    if (this.survey.isUnderWay) return;
    this.settings.notes.add(
      kind,
      subject,
      () => `${this.fileName}, ${place ?? `line ${this.survey.line}`}: ${message()}`,
    );
  }
}

/** The unit of a rule that names this column. */
export function ownTimeUnit(column: string, { timeUnit: rules = [] }: ReadingOptions): TimeUnit | undefined {
  const exact = rules.findLast((rule) => rule.column === column);
  return (exact ?? rules.findLast((rule) => rule.column && looseName(rule.column) === looseName(column)))
    ?.unit;
}
