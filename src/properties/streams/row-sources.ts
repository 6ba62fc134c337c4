// Reads the options row, examples and values into a RowSource for each source of a job.
import type * as fc from 'fast-check';
import { planOf, type Job } from '../../job/job.js';
import { sourcesOf } from '../../job/plan.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import { explainMismatch, notNullable } from '../../schema/codecs/codec.js';
import { checkBoolean, checkOptions, invalidArgument } from '../../support/arguments.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isArray, isPlainObject } from '../../support/value-kinds.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { ColumnContext } from './column.js';
import type { Fields } from './drawn.js';
import { readExamples } from './examples.js';
import { layoutsOf, type Layout } from './layouts.js';
import { RowSource } from './row-source.js';
import { isArbitrary, type ArbitraryStreamOptions } from './stream-options.js';

export function contextOf(dictionary: Dictionary, options: ArbitraryStreamOptions): ColumnContext {
  const { nulls = false, extremes = false } = options;
  return { dictionary, nulls: checkBoolean('nulls', nulls), extremes: checkBoolean('extremes', extremes) };
}

export function rowSourcesOf(job: Job, options: ArbitraryStreamOptions, context: ColumnContext): RowSource[] {
  const layouts = layoutsOf(job);
  const read = layouts.map((given) => {
    const row = rowArbitrary(ownPart('row', options.row, given, layouts, isArbitrary));
    const examples = ownPart('examples', options.examples, given, layouts, isArray);
    if (row && examples)
      throw new TwsError(
        'INVALID_ARGUMENT',
        'row and examples both say what the rows of a source are. Give one of the two.',
      );
    const { layout, samples } = examples
      ? readExamples(job, given, examples)
      : { layout: given, samples: [] };
    for (const [name, term] of samples.flatMap((sample) => Object.entries(sample)))
      if (typeof term === 'number') context.dictionary.add({ term, kind: 'mentioned', names: [name] });
    return { layout, row, samples };
  });
  const { values = {} } = options;
  const columns = new Set(read.flatMap(({ layout }) => layout.type?.fieldNames() ?? []));
  // Without an input schema, rows may have any column.
  const isOpen = sourcesOf(planOf(job).root).some(({ shape }) => !shape.type);
  checkOptions('values', values, isOpen && isPlainObject(values) ? Object.keys(values) : [...columns]);

  return read.map(({ layout, row, samples }) => {
    if (!row && !layout.type && Object.keys(values).length === 0) {
      throw new TwsError(
        'ARGUMENT_REQUIRED',
        'Rows cannot be generated for this job. Give it an inputStructType, or give one of the options examples, values and row, such as examples: [{ amount: 5 }].',
      );
    }
    const own = Object.entries(values).filter(([name]) => isOpen || layout.type!.fieldNames().includes(name));
    for (const [name, given] of own) checkValues(name, given, layout, !isOpen);
    return new RowSource(layout, { row, samples, values: new Map(own) }, context);
  });
}

/** An option is for all sources, or is an object with a part for each. */
function ownPart(
  option: string,
  given: unknown,
  { name }: Layout,
  layouts: readonly Layout[],
  isWhole: (given: unknown) => boolean,
): unknown {
  if (given === undefined || isWhole(given)) return given;
  const expected = option === 'row' ? 'a fast-check arbitrary' : 'an array of rows';
  if (name === undefined || !isPlainObject(given)) throw invalidArgument(option, expected, given);
  checkOptions(
    option,
    given,
    layouts.map((layout) => layout.name!),
  );
  if (given[name] === undefined || isWhole(given[name])) return given[name];
  throw invalidArgument(`${option}.${name}`, expected, given[name]);
}

function rowArbitrary(row: unknown): fc.Arbitrary<Fields> | undefined {
  return (row as fc.Arbitrary<unknown> | undefined)?.map((fields) => {
    if (isPlainObject(fields)) return fields;
    throw invalidArgument('Each value of the arbitrary row', 'a plain object', fields);
  });
}

/** A value that does not fit would otherwise be reported as a fault of the job. */
function checkValues(name: string, given: unknown, layout: Layout, isTyped: boolean): void {
  if (isArbitrary(given)) return;
  if (!isArray(given) || given.length === 0)
    throw invalidArgument(
      `values.${name}`,
      'an array of one or more values, or a fast-check arbitrary',
      given,
    );
  // A message may hold anything, and the job is to cope.
  if (!isTyped || layout.pack) return;
  const { dataType, nullable } = layout.type!.field(name);
  try {
    for (const value of given) {
      if (value != null) codecFor(dataType).encode(value);
      else if (!nullable) throw notNullable(value);
    }
  } catch (error) {
    throw explainMismatch(`The values for column ${showValue(name)}`, error, 'one');
  }
}
