// The steps that keep no state.
import { codecFor } from '../../schema/codecs/codec-for.js';
import { explainMismatch } from '../../schema/codecs/codec.js';
import { projection } from '../../schema/rows/projection.js';
import { RowChecker } from '../../schema/rows/row-checker.js';
import { StructField, StructType, toType } from '../../schema/types/data-type.js';
import { invalidArgument } from '../../support/arguments.js';
import { showValue } from '../../support/show-value.js';
import { checkSynchronous, emittedBy, refuseAsyncResult } from '../callback-checks.js';
import { readKeySpec } from '../key-spec.js';
import type { PlanNode, StepNode } from '../plan.js';
import { shapeAfter } from './shape.js';

type AnyRow = Record<string, unknown>;
type RowFunction = (row: unknown) => unknown;

const typeOf = (node: PlanNode): StructType => node.shape.type!;

function stepNode(
  method: string,
  input: PlanNode,
  type: StructType,
  keptColumns: readonly string[],
  userFunction: RowFunction | undefined,
  apply: StepNode['apply'],
): StepNode {
  const shape = shapeAfter(method, input.shape, type, keptColumns);
  return {
    kind: 'step',
    method,
    inputs: [input],
    shape,
    keptColumns,
    readColumns: 'all',
    userFunction,
    apply,
  };
}

export function mapNode(input: PlanNode, func: RowFunction, schema: unknown): StepNode {
  checkSynchronous('The function of map()', func);
  const checker = RowChecker.of('the schema of map()', schema);
  const source = (): string => 'What map() returned';
  return stepNode('map', input, checker.type, [], func, (rows) =>
    rows.map((row) => checker.copy(func(row), source)),
  );
}

export function flatMapNode(input: PlanNode, func: RowFunction, schema: unknown): StepNode {
  const name = 'The function of flatMap()';
  checkSynchronous(name, func);
  const checker = RowChecker.of('the schema of flatMap()', schema);
  const source = (): string => 'A row that flatMap() returned';
  return stepNode('flatMap', input, checker.type, [], func, (rows) => {
    const output: unknown[] = [];
    for (const row of rows)
      for (const each of emittedBy(name, func(row))) output.push(checker.copy(each, source));
    return output;
  });
}

export function filterNode(input: PlanNode, func: RowFunction): StepNode {
  const name = 'The function of filter()';
  checkSynchronous(name, func);
  const keeps = (row: unknown): unknown => {
    const verdict = func(row);
    if (typeof verdict === 'object') refuseAsyncResult(name, verdict);
    return verdict;
  };
  return stepNode('filter', input, typeOf(input), typeOf(input).fieldNames(), func, (rows) =>
    rows.filter(keeps),
  );
}

export function withColumnNode(input: PlanNode, name: string, schema: unknown, func: RowFunction): StepNode {
  if (typeof name !== 'string') throw invalidArgument('The name of withColumn()', 'a string', name);
  const field = new StructField(name, toType('The type of withColumn()', schema));
  checkSynchronous('The function of withColumn()', func);
  const { fields } = typeOf(input);
  const kept = fields.map((each) => each.name).filter((each) => each !== name);
  const type = new StructType(
    kept.length < fields.length
      ? fields.map((each) => (each.name === name ? field : each))
      : [...fields, field],
  );
  const codec = codecFor(field.dataType);
  const valueFor = (row: unknown): unknown => {
    const value = func(row);
    try {
      return value == null ? null : codec.decode(codec.encode(value));
    } catch (error) {
      throw explainMismatch(`withColumn(${showValue(name)}) on the row ${showValue(row)}`, error);
    }
  };
  const rebuild = projection(type.fieldNames(), name);
  return stepNode('withColumn', input, type, kept, func, (rows) =>
    rows.map((row) => rebuild(row as AnyRow, valueFor(row))),
  );
}

export function selectNode(input: PlanNode, columns: unknown): StepNode {
  const names = readKeySpec(columns, typeOf(input), 'select').columns;
  const type = new StructType(names.map((name) => typeOf(input).field(name)));
  const project = projection(names);
  const apply = (rows: readonly unknown[]): unknown[] => rows.map((row) => project(row as AnyRow));
  return { ...stepNode('select', input, type, names, undefined, apply), readColumns: [] };
}
