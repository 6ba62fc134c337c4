import type { Records } from '../../ingest/records/open-records.js';
import { RowsDigest } from './rows-digest.js';
import type { InputPosition } from './run-format.js';

/** The inputs of earlier runs, arranged so that one pass over a file finds all with which it starts. */
export class SeenInputs {
  private readonly byPath = new Map<string, InputPosition[]>();
  private readonly byDigest = new Map<string, Set<InputPosition>>();
  /** For each first row, the lengths of the inputs that have it, ascending. */
  private readonly lengths = new Map<string, Set<number>>();

  constructor(inputs: readonly InputPosition[]) {
    for (const input of inputs.toSorted((a, b) => a.rows - b.rows)) {
      const { path, digest, firstRow, rows } = input;
      if (path !== null && !this.byPath.get(path)?.push(input)) this.byPath.set(path, [input]);
      this.byDigest.set(digest, (this.byDigest.get(digest) ?? new Set()).add(input));
      this.lengths.set(firstRow, (this.lengths.get(firstRow) ?? new Set()).add(rows));
    }
  }

  /** An earlier input stands for only one of a run's, since two parts of a folder may well be equal. */
  claim(input: InputPosition): void {
    this.byDigest.get(input.digest)!.delete(input);
  }

  isClaimed(input: InputPosition): boolean {
    return !this.byDigest.get(input.digest)!.has(input);
  }

  /** None for a pipe. */
  at(path: string | null): readonly InputPosition[] {
    return (path !== null && this.byPath.get(path)) || [];
  }

  /** The matches go from the shortest to the longest. Each is a set of unclaimed inputs with equal rows. */
  async startsOf({ queue }: Records): Promise<{ firstRow: string; matches: ReadonlySet<InputPosition>[] }> {
    const pass = new RowsDigest();
    const matches: ReadonlySet<InputPosition>[] = [];
    await pass.advance(queue, 1);
    for (const rows of this.lengths.get(pass.firstRow) ?? []) {
      if (!(await pass.advance(queue, rows))) break;
      const equals = this.byDigest.get(pass.digest);
      if (equals) matches.push(equals);
    }
    return { firstRow: pass.firstRow, matches };
  }
}
