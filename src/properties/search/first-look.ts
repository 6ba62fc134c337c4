import type { Job } from '../../job/job.js';
import { Run } from '../checks/run.js';
import { WORD_MARKER } from '../dictionary/eavesdrop.js';
import type { ColumnContext } from '../streams/column.js';
import { fixed, overlaid, type Fields } from '../streams/drawn.js';
import { firstTimestamp, parsedTypeOf, withMessage, type Layout } from '../streams/layouts.js';
import { isNumeric } from '../streams/number-styles.js';
import { NO_MOVE } from '../streams/plan.js';
import { RowSource } from '../streams/row-source.js';
import { StreamPlanner } from '../streams/stream-planner.js';
import { fitsText, isText } from '../streams/word-styles.js';
import type { Workshop } from './drafter.js';
import { Study } from './study.js';

const MOST_COLUMNS = 20;
const WORDS_A_COLUMN = 60;
const MOST_OPENERS = 4;
const WORDS_AFTER_AN_OPENER = 16;

/** Studies each column in streams of a row or two, and returns the source as the guided search is to use it. */
export function firstLook(
  job: Job,
  workshop: Omit<Workshop, 'sources'>,
  given: RowSource,
  context: ColumnContext,
): RowSource {
  // Without a watermark too, a timestamp is mostly when its row happened.
  const timed = (layout: Layout): RowSource => {
    const timeColumn =
      layout.timeColumn ?? (given.given.row ? undefined : firstTimestamp(layout.type?.fields));
    return new RowSource({ ...layout, timeColumn }, given.given, context);
  };
  /** With `before`, the row that is studied follows one that has those fields. */
  const studyOf = (source: RowSource, before?: Fields): Study => {
    const fields = source.style(workshop.dice)(0);
    const rows = [...(before ? [overlaid(fields, fixed(before))] : []), fields];
    const plan = {
      batches: rows.map((fields) => ({
        rows: [{ made: { source, fields }, key: 0, time: NO_MOVE }],
        clock: NO_MOVE,
      })),
    };
    return new Study(job, workshop, new StreamPlanner(new Run(job), plan, 1).stream);
  };

  let source = timed(given.layout);
  const parsed = parsedTypeOf(job, given.layout);
  const message = (parsed ? source.freeColumns : []).find(
    ({ name, type }) => type.kind === 'string' && studyOf(source).listen(name, WORD_MARKER).isParsedAsJson,
  );
  if (message) source = timed(withMessage(job, given.layout, message.name, parsed!));

  for (const { name, type } of source.openColumns.slice(0, MOST_COLUMNS)) {
    if (!isText(type)) continue;
    studyOf(source).words(name, type, WORDS_A_COLUMN);
    // Many words mean something only after another, as a payment does after an order.
    const openers = workshop.dictionary.words('compared', name).filter((word) => fitsText(type, word));
    for (const word of workshop.dice.some(openers, MOST_OPENERS))
      studyOf(source, { [name]: word }).words(name, type, WORDS_AFTER_AN_OPENER);
  }
  for (const { name, type } of source.freeColumns.slice(0, MOST_COLUMNS))
    if (isNumeric(type)) studyOf(source).numbers(name, type);
  return source;
}
