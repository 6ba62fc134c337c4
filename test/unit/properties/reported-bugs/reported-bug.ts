import type { Job } from 'tws-tester';
import type { CheckJobOptions, JobProperty } from 'tws-tester/fast-check';

export interface ReportedBug {
  name: string;
  /** The job with its bug, or its corrected twin. */
  job(buggy: boolean): Job;
  /** What its author would ask of `checkJob`. The twin meets it for any input. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each job has rows of its own
  options: CheckJobOptions<any, any, any>;
}

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;

export const defaultsAnd = (...more: JobProperty[]): JobProperty[] => [
  'deterministic',
  'restart-safe',
  'keys-isolated',
  ...more,
];

export const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

/** The rows for each value of `keyOf`, in the order in which they came. */
export function groupsOf<Row>(rows: Row[], keyOf: (row: Row) => unknown): [Row, ...Row[]][] {
  const groups = new Map<string, [Row, ...Row[]]>();
  for (const row of rows) {
    const key = JSON.stringify(keyOf(row));
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}
