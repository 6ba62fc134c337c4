import { RowChecker } from '../../schema/rows/row-checker.js';
import { StructField, StructType, toType, type AnyType } from '../../schema/types/data-type.js';
import { asNullable } from '../../schema/types/rebuild-type.js';
import { listNames, showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { sourcesOf, type PlanNode, type SourceNode, type UnionNode } from '../plan.js';

const WHOLE_NUMBERS = ['byte', 'short', 'integer', 'long'];
const NUMBERS = [...WHOLE_NUMBERS, 'float', 'double'];

export function unionNode(first: PlanNode, second: PlanNode): UnionNode {
  checkSourceNames([...sourcesOf(first), ...sourcesOf(second)]);
  const [left, right] = [first.shape.type!, second.shape.type!];
  const lacking = (a: StructType, b: StructType): string[] =>
    b.fieldNames().filter((name) => !a.fieldNames().includes(name));
  const [notLeft, notRight] = [lacking(left, right), lacking(right, left)];
  if (notLeft.length + notRight.length > 0) {
    throw new TwsError(
      notRight.length > 0 ? 'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES' : 'NUM_COLUMNS_MISMATCH',
      `union() matches columns by name, but the first stream lacks ${listNames(notLeft)} and the second ${listNames(notRight)}. ` +
        'Add a column with withColumn(name, type, () => null), or leave it out with select().',
    );
  }
  const type = new StructType(left.fields.map((field) => commonField(field, right.field(field.name))));
  const checker = RowChecker.of('the columns of union()', type);
  const conform = (rows: readonly unknown[]): readonly unknown[] => checker.copyAll(rows, () => 'A row');
  return {
    kind: 'union',
    method: 'union',
    inputs: [first, second],
    // As in Spark, only the first stream says which column is event time.
    shape: {
      ...first.shape,
      type,
      lostEventTimeAt:
        first.shape.lostEventTimeAt ?? (second.shape.eventTimes.length > 0 ? 'union' : undefined),
    },
    keptColumns: 'all',
    readColumns: [],
    conform: left === right ? (rows) => rows : conform,
  };
}

function checkSourceNames(sources: readonly SourceNode[]): void {
  for (const source of sources) {
    const { name, shape } = source;
    const clashes = (other: SourceNode): boolean =>
      other !== source &&
      (name === undefined || (other.name === name && !other.shape.type!.equals(shape.type)));
    if (!sources.some(clashes)) continue;
    throw new TwsError(
      'INVALID_SOURCE_NAME',
      name === undefined
        ? "A query with several sources has to name each, as in readStream(schema, { name: 'clicks' })."
        : `Two sources with different columns are both called ${showValue(name)}. Give each its own name.`,
    );
  }
}

function commonField(left: StructField, right: StructField): StructField {
  return new StructField(
    left.name,
    commonType(left.name, left.dataType, right.dataType),
    left.nullable || right.nullable,
  );
}

function commonType(name: string, left: AnyType, right: AnyType): AnyType {
  if (left.simpleString() === right.simpleString()) return left.equals(right) ? left : asNullable(left);
  const [leftRank, rightRank] = [NUMBERS.indexOf(left.kind), NUMBERS.indexOf(right.kind)];
  if (leftRank >= 0 && rightRank >= 0) {
    if (Math.max(leftRank, rightRank) >= WHOLE_NUMBERS.length) return toType('A type', 'double');
    return leftRank > rightRank ? left : right;
  }
  throw new TwsError(
    'INCOMPATIBLE_COLUMN_TYPE',
    `union() has the column ${showValue(name)} as ${left.simpleString()} in the first stream, and as ${right.simpleString()} in the second. ` +
      'Convert one of them with withColumn().',
  );
}
