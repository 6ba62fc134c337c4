import type { StructType } from '../schema/types/data-type.js';
import { hasColumn, type Plan, type PlanNode } from './plan.js';

/** What the columns of a source mean to its query, as far as they reach a step untouched. */
export interface SourceRole {
  readonly name: string | undefined;
  readonly type: StructType | undefined;
  /** Those by which its rows are first grouped. */
  readonly keyColumns: readonly string[];
  /** That of its watermark. */
  readonly timeColumn: string | undefined;
}

export function sourceRolesOf({ root }: Plan): SourceRole[] {
  const roles = new Map<string | undefined, SourceRole>();
  const visit = (node: PlanNode, keyColumns: readonly string[], timeColumn: string | undefined): void => {
    if (node.kind === 'source') {
      const { name, shape } = node;
      if (!roles.has(name)) roles.set(name, { name, type: shape.type, keyColumns, timeColumn });
      return;
    }
    const isKept = (column: string | undefined): boolean =>
      column !== undefined && hasColumn(node.keptColumns, column);
    // A dedupe passes whole rows on, and its key is no group's.
    const groups = 'key' in node && node.keptColumns !== 'all';
    const keys = groups
      ? node.key.columns.filter((column) => hasColumn(node.readColumns, column))
      : keyColumns.filter(isKept);
    const time = node.kind === 'watermark' ? node.column : isKept(timeColumn) ? timeColumn : undefined;
    for (const input of node.inputs) visit(input, keys, time);
  };
  visit(root, [], undefined);
  return [...roles.values()];
}
