import { planOf, type Job } from '../../job/job.js';
import { nodesOf, type PlanNode } from '../../job/plan.js';
import { schemasOf } from '../../job/processors/define-processor.js';
import { sourceRolesOf, type SourceRole } from '../../job/source-roles.js';
import { StructType, type StructField } from '../../schema/types/data-type.js';
import type { Fields } from './drawn.js';

/** The fields that are generated for a source, and how they make one of its rows. */
export interface Layout extends SourceRole {
  /** Absent where the fields are the row. */
  readonly pack?: (fields: Fields) => Fields;
}

export const firstTimestamp = (fields: readonly StructField[] = []): string | undefined =>
  fields.find(({ dataType }) => dataType.kind === 'timestamp')?.name;

/** Where a step hides which column is event time, it is taken to come from the source's first timestamp. */
export function layoutsOf(job: Job): Layout[] {
  const plan = planOf(job);
  const nodes = nodesOf(plan.root);
  const keepsTime = nodes.some(({ shape }) => shape.eventTimes.length > 0 || shape.hasWindow);
  return sourceRolesOf(plan).map((role) => {
    const type =
      role.type ?? (plan.root.kind === 'processor' ? schemasOf(plan.root.processor).inputType : undefined);
    return {
      ...role,
      type,
      timeColumn: role.timeColumn ?? (keepsTime ? firstTimestamp(type?.fields) : undefined),
    };
  });
}

/** The columns that the first `map` or `flatMap` after a source makes, which a message that it parses is likely to have. */
export function parsedTypeOf(job: Job, { name }: Layout): StructType | undefined {
  const reads = (node: PlanNode): boolean =>
    nodesOf(node).some((each) => each.kind === 'source' && each.name === name);
  return nodesOf(planOf(job).root).findLast((node) => /^(map|flatMap)$/.test(node.method) && reads(node))
    ?.shape.type;
}

/** For a source whose `column` holds JSON: the fields of that are generated as if they were columns. */
export function withMessage(job: Job, layout: Layout, column: string, message: StructType): Layout {
  const inner = message.fieldNames();
  const outer = layout.type!.fields.filter(({ name }) => name !== column);
  const type = new StructType([...outer.filter(({ name }) => !inner.includes(name)), ...message.fields]);
  const groups = nodesOf(planOf(job).root).findLast((node) => 'key' in node && node.keptColumns !== 'all');
  const keys = groups && 'key' in groups ? groups.key.columns.filter((name) => inner.includes(name)) : [];
  const timeInside = firstTimestamp(message.fields) ?? firstTimestamp(parsedTypeOf(job, layout)?.fields);
  const timeColumn = timeInside !== undefined && inner.includes(timeInside) ? timeInside : layout.timeColumn;
  const isTimeANumber = message.fields.some(
    ({ name, dataType }) => name === timeColumn && dataType.kind === 'long',
  );
  const toJson = (fields: Fields): string =>
    JSON.stringify(
      Object.fromEntries(
        inner.map((name) => [
          name,
          name === timeColumn && isTimeANumber ? Number(fields[name]) : fields[name],
        ]),
      ),
      (_, value: unknown) => (typeof value === 'bigint' ? Number(value) : value),
    );
  return {
    name: layout.name,
    type,
    keyColumns: layout.keyColumns.length > 0 ? layout.keyColumns.filter((name) => name !== column) : keys,
    timeColumn,
    pack: (fields) => ({
      ...Object.fromEntries(outer.map(({ name }) => [name, fields[name]])),
      [column]: toJson(fields),
    }),
  };
}
