import { checkSynchronous, refuseAsyncResult } from '../job/callback-checks.js';
import { NO_KEY, readKeySpec, type KeySpec } from '../job/key-spec.js';
import {
  columnsOf,
  frameOf,
  isFrameLike,
  readFrame,
  rowsOf,
  toRowArray,
  type Frame,
  type FrameLike,
} from '../schema/frames/frame.js';
import { toKeyId, type KeyId } from '../schema/keys/keys.js';
import { RowChecker } from '../schema/rows/row-checker.js';
import { toStructType, type Schema } from '../schema/types/data-type.js';
import type { RowOf } from '../schema/types/value-types.js';
import { checkOptions, invalidArgument } from '../support/arguments.js';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { isArray, isPlainObject } from '../support/value-kinds.js';
import { Grouping } from './grouping.js';
import { OutputReader } from './io/output-reader.js';

/** Rows, or a frame of them. */
type Data<Row> = Iterable<Row> | FrameLike<Row>;

/** One column, whose value is the key, or an array of columns. An empty array makes one group of all rows. */
type GroupBy = string | readonly string[];

/** Calls `func` once for each key, ascending, with all of its rows in one frame. Returns the rows of the frames that it gives. */
export function applyInPandas<Key, Input = RowOf<Schema>, const OutputSchema extends Schema = Schema>(
  data: Data<Input>,
  options: {
    groupBy: GroupBy;
    func: (key: Key, frame: Frame<Input>) => object;
    /** Each frame that `func` returns must have exactly these columns, or none. */
    outputStructType: OutputSchema;
    /** If given, input rows are checked against it and copied. */
    inputStructType?: Schema;
  },
): RowOf<OutputSchema>[] {
  checkOptions('applyInPandas', options, ['groupBy', 'func', 'outputStructType', 'inputStructType']);
  return callPerKey(
    [new Side('The data', data, options.groupBy, 'inputStructType', options.inputStructType)],
    options,
  ) as RowOf<OutputSchema>[];
}

/** `applyInPandas` over two inputs: one call for each key of either. A side without the key gives an empty frame. */
export function cogroup<
  Key,
  Left = RowOf<Schema>,
  Right = RowOf<Schema>,
  const OutputSchema extends Schema = Schema,
>(
  left: Data<Left>,
  right: Data<Right>,
  options: {
    /** The same columns on both sides, or those of each. They pair up by position, and null pairs with null. */
    groupBy: GroupBy | { left: GroupBy; right: GroupBy };
    func: (key: Key, left: Frame<Left>, right: Frame<Right>) => object;
    /** Each frame that `func` returns must have exactly these columns, or none. */
    outputStructType: OutputSchema;
    /** If given, the left rows are checked and copied. It also gives columns to a side that has no rows at all. */
    leftStructType?: Schema;
    /** The same for the right rows. */
    rightStructType?: Schema;
  },
): RowOf<OutputSchema>[] {
  checkOptions('cogroup', options, [
    'groupBy',
    'func',
    'outputStructType',
    'leftStructType',
    'rightStructType',
  ]);
  const groupBy: unknown = options.groupBy;
  const bySide = isPlainObject(groupBy) ? groupBy : { left: groupBy, right: groupBy };
  checkOptions('groupBy', bySide, ['left', 'right']);
  const sides = [
    new Side('The left data', left, bySide.left, 'leftStructType', options.leftStructType),
    new Side('The right data', right, bySide.right, 'rightStructType', options.rightStructType),
  ] as const;
  checkKeysPair(sides[0].grouping.spec, sides[1].grouping.spec);
  return callPerKey(sides, options) as RowOf<OutputSchema>[];
}

class Side {
  readonly grouping: Grouping;
  /** By the id of the key's columns, so that 'id' pairs with ['id']. */
  readonly groups = new Map<KeyId, { columns: readonly unknown[]; rows: unknown[] }>();
  private readonly columns: readonly string[];

  constructor(
    what: string,
    data: unknown,
    groupBy: unknown,
    schemaOption: string,
    schema: Schema | undefined,
  ) {
    const checker = RowChecker.optional(schemaOption, schema);
    const spec = isArray(groupBy) && groupBy.length === 0 ? NO_KEY : readKeySpec(groupBy, checker?.type);
    this.grouping = new Grouping(spec, 1);
    const frame = isFrameLike(data) ? readFrame(what, data) : undefined;
    const given = frame ? rowsOf(frame) : toRowArray(what, data as Iterable<unknown>);
    const rows = checker ? checker.copyAll(given, (index) => `Row ${index} of ${what.toLowerCase()}`) : given;
    this.columns =
      checker?.type.fieldNames() ?? frame?.names ?? (rows.length > 0 ? columnsOf(rows) : spec.columns);
    for (const row of rows) {
      const columns = this.grouping.columnsOf(this.grouping.keyOfRow(row));
      const id = toKeyId(columns);
      if (!this.groups.has(id)) this.groups.set(id, { columns, rows: [] });
      this.groups.get(id)!.rows.push(row);
    }
  }

  frame(id: KeyId): Frame {
    return frameOf(this.groups.get(id)?.rows ?? [], this.columns);
  }
}

function checkKeysPair(left: KeySpec, right: KeySpec): void {
  if (left.columns.length !== right.columns.length) {
    throw invalidArgument('groupBy', 'as many columns on the left as on the right', {
      left: left.columns,
      right: right.columns,
    });
  }
  const [leftTypes, rightTypes] = [left, right].map(({ types }) =>
    types?.map((type) => type.simpleString()).join(', '),
  );
  if (leftTypes === undefined || rightTypes === undefined || leftTypes === rightTypes) return;
  throw new TwsError(
    'DATATYPE_MISMATCH',
    `The left key is of ${leftTypes}, and the right of ${rightTypes}. Spark hashes them differently, so equal keys may not meet. Give both one type.`,
  );
}

function callPerKey(
  sides: readonly [Side, ...Side[]],
  options: { func: unknown; outputStructType: unknown },
): unknown[] {
  checkSynchronous('func', options.func);
  const func = options.func as (key: unknown, ...frames: Frame[]) => unknown;
  const reader = new OutputReader(
    RowChecker.optional('outputStructType', toStructType('outputStructType', options.outputStructType)),
  );
  const { grouping } = sides[0];
  // Where both sides have a key, the left one's form of it is used.
  const keys = new Map(
    sides
      .toReversed()
      .flatMap((side) =>
        Array.from(side.groups, ([id, { columns }]) => [id, grouping.fromColumns(columns)] as const),
      ),
  );
  const sorter = sides.every((side) => side.grouping.spec.types)
    ? grouping
    : new Grouping({ ...grouping.spec, types: undefined }, 1);
  const output: unknown[] = [];
  for (const [id, key] of sorter.sort(keys, ([, each]) => toKeyId(each))) {
    const frame = func(key, ...sides.map((side) => side.frame(id)));
    refuseAsyncResult('func', frame);
    reader.addFrame(`What func returned for key ${showValue(key)}`, frame, output);
  }
  return output;
}
