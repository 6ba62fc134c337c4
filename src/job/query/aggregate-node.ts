import { codecFor } from '../../schema/codecs/codec-for.js';
import { StructField, StructType } from '../../schema/types/data-type.js';
import { checkOptions, invalidArgument } from '../../support/arguments.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isDuration, isPlainObject } from '../../support/value-kinds.js';
import type { DurationLike } from '../../time/duration.js';
import { checkTimeColumn } from '../column-type.js';
import { checkKeyTypes, type KeySpec } from '../key-spec.js';
import type { AggregateNode, PlanNode, Shape, WindowSpec } from '../plan.js';
import { readAggregate } from './aggregates.js';
import { shapeAfter } from './shape.js';
import { toIntervalMs } from './watermark-node.js';

const MAX_WINDOWS_A_ROW = 100_000;
const WINDOW_TYPE = 'start timestamp, end timestamp';

export function readWindow(
  input: Shape,
  column: string,
  length: DurationLike,
  options: { slide?: DurationLike },
): WindowSpec {
  checkOptions('window()', options, ['slide']);
  if (!(input.hasWindow && column === 'window'))
    checkTimeColumn('window', column, input.type, 'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE');
  const lengthMs = toWindowMs('The length of window()', length);
  const slideMs = options.slide === undefined ? lengthMs : toWindowMs('The slide of window()', options.slide);
  if (lengthMs / slideMs > MAX_WINDOWS_A_ROW)
    throw invalidArgument(
      'The slide of window()',
      `so long that a row falls in ${MAX_WINDOWS_A_ROW} windows at most`,
      options.slide,
    );
  if (slideMs <= lengthMs) return { column, lengthMs, slideMs };
  throw new TwsError(
    'DATATYPE_MISMATCH.PARAMETER_CONSTRAINT_VIOLATION',
    `The slide of window() is ${slideMs} ms, and its length only ${lengthMs} ms, so rows would fall between windows. Give a slide of at most the length.`,
  );
}

function toWindowMs(what: string, given: DurationLike): number {
  const ms = toIntervalMs(what, given);
  const hasMonths = isDuration(given)
    ? given.years || given.quarters || given.months
    : /year|month/i.test(String(given));
  if (hasMonths) throw invalidArgument(what, 'in weeks or less, since months differ in length', given);
  if (ms > 0) return ms;
  throw new TwsError(
    'DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE',
    `${what} is ${showValue(given)}. Give 1 ms or more.`,
  );
}

export function aggregateNode(
  input: PlanNode,
  groupKey: KeySpec,
  window: WindowSpec | undefined,
  named: unknown,
): AggregateNode {
  if (!isPlainObject(named) || Object.keys(named).length === 0)
    throw invalidArgument(
      'The argument of agg()',
      "an object of aggregates, such as { n: 'count(*)' }",
      named,
    );
  checkKeyTypes('groupBy', groupKey);
  const before = input.shape;
  const aggregates = new Map(
    Object.entries(named).map(([name, text]) => [name, readAggregate(name, text, before.type!)]),
  );
  const keyFields = [
    ...(window ? [new StructField('window', WINDOW_TYPE)] : []),
    ...groupKey.columns.map((column) => before.type!.field(column)),
  ];
  const type = new StructType([
    ...keyFields,
    ...Array.from(aggregates, ([name, { type }]) => new StructField(name, type)),
  ]);
  // It refuses a name that comes twice.
  codecFor(type);

  const kept = shapeAfter('agg', before, type, groupKey.columns);
  const mark = before.eventTimes.find(({ column }) => column === window?.column);
  const eventTimes = mark ? [{ ...mark, column: 'window' }, ...kept.eventTimes] : kept.eventTimes;
  const read = [window?.column, ...Array.from(aggregates.values(), ({ column }) => column)];
  return {
    kind: 'aggregate',
    method: window ? 'window' : 'agg',
    inputs: [input],
    shape: window ? { ...kept, eventTimes, hasWindow: true } : kept,
    keptColumns: groupKey.columns,
    readColumns: [...groupKey.columns, ...read.filter((column) => column !== undefined)],
    key: window
      ? {
          columns: keyFields.map(({ name }) => name),
          isComposite: true,
          types: keyFields.map(({ dataType }) => dataType),
        }
      : groupKey,
    groupKey,
    window,
    aggregates,
  };
}
