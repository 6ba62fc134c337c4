import type { Job } from '../../job/job.js';
import { RowChecker } from '../../schema/rows/row-checker.js';
import { inferSchema } from '../../schema/types/infer-schema.js';
import { invalidArgument } from '../../support/arguments.js';
import { isArray, isPlainObject } from '../../support/value-kinds.js';
import { parseIso } from '../../time/iso.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { Column, Style } from './column.js';
import { fixed, type Fields } from './drawn.js';
import { withMessage, type Layout } from './layouts.js';
import { isNumeric } from './number-styles.js';
import { fitsText, isText, serial } from './word-styles.js';

/** The examples of one source as fields, with the layout that turns such fields back into rows. */
export function readExamples(
  job: Job,
  given: Layout,
  examples: unknown,
): { layout: Layout; samples: readonly Fields[] } {
  if (!isArray(examples) || examples.length === 0 || !examples.every(isPlainObject))
    throw invalidArgument('examples', 'an array of one or more rows, each a plain object', examples);
  const rows = given.type
    ? (RowChecker.of('the input schema', given.type).copyAll(examples, (at) => `Example ${at}`) as Fields[])
    : examples;
  const layout = { ...given, type: given.type ?? inferSchema(rows) };
  for (const column of layout.type.fieldNames()) {
    const messages = rows.map((row) => messageIn(row[column]));
    const type = messages.every((message) => message !== undefined) && commonType(messages);
    if (!type) continue;
    const samples = rows.map(({ [column]: _text, ...others }, at) => ({ ...others, ...messages[at] }));
    return { layout: withMessage(job, layout, column, type), samples };
  }
  return { layout, samples: rows };
}

function messageIn(text: unknown): Fields | undefined {
  try {
    const message: unknown = typeof text === 'string' && JSON.parse(text);
    if (!isPlainObject(message)) return undefined;
    const dated = (value: unknown): unknown =>
      typeof value === 'string' && parseIso(value)?.hasOffset ? new Date(parseIso(value)!.epochMs) : value;
    return Object.fromEntries(Object.entries(message).map(([name, value]) => [name, dated(value)]));
  } catch {
    return undefined;
  }
}

/** Messages that no one schema fits are left as the text that they are. */
function commonType(messages: readonly Fields[]): ReturnType<typeof inferSchema> | undefined {
  try {
    return inferSchema(messages);
  } catch {
    return undefined;
  }
}

/** Other values for a column of the examples. Text keeps its form, since the job may parse it. */
export function variedStyle(
  { name, type }: Column,
  seen: readonly unknown[],
  free: Style,
  dictionary: Dictionary,
): Style {
  return (dice) => {
    if ((type.kind === 'boolean' || isNumeric(type)) && dice.chance(0.8)) return free(dice);
    const numbered = seen.filter((value) => typeof value === 'string' && /^\D*\d+$/.test(value)) as string[];
    if (type.kind === 'string' && numbered.length > 0 && dice.chance(0.5)) {
      const first = dice.pick(numbered);
      const next = serial(dice, (count) =>
        first.replace(/\d+$/, (digits) =>
          String(BigInt(digits) + BigInt(count)).padStart(digits.length, '0'),
        ),
      );
      return () => fixed(next());
    }
    const words = isText(type)
      ? dictionary.words('compared', name).filter((word) => fitsText(type, word))
      : [];
    const pool = [...seen, ...words];
    return () => fixed(dice.pick(pool));
  };
}
