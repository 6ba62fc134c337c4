import type { KeyId } from '../../schema/keys/keys.js';
import { appended, NONE } from '../../support/appended.js';
import { isPlainObject } from '../../support/value-kinds.js';
import type { History } from './history.js';

const ROWS_A_CALL = 10;
const CALLS_WITH_ROWS = 1000;

/** One call into the user's code, or what Spark itself did for one key. The timeline and explanations are built from these. */
export interface Call {
  readonly kind: 'rows' | 'timer' | 'initialState' | 'late' | 'eviction';
  readonly key: KeyId;
  /** Its writes are the batch's changes from this index up to `endChange`. */
  readonly firstChange: number;
  endChange: number;
  /** Read it with `rowsInSample`. */
  readonly sampleIn: unknown;
  readonly rowsInCount: number;
  sampleOut: unknown;
  rowsOutCount: number;
  // Most calls have none of the rest, and take no room for them.
  /** Absent for operator 0. */
  operatorId?: number;
  /** The expiry of the timer that fired, the end of an evicted key, or the latest time among the late rows. */
  time?: number;
  /** Where the rows were read a second time, if they were. */
  secondPass?: string;
  /** A timer met no handler, or a group function with a deadline changed nothing and set no timeout. */
  oddity?: 'no handler' | 'left as it was';
}

/** The calls of the batch in progress. Only a sample of their rows is kept, so a large batch stays cheap. */
export class CallLog {
  /** The operator that is running. */
  operatorId = 0;
  /** Only a timeline shows the rows, so a caller that wants none can spare the copies. */
  keepsRows = true;

  constructor(private readonly history: History) {}

  get calls(): Call[] {
    return this.history.open.calls;
  }

  begin(kind: Call['kind'], key: KeyId, rows: readonly unknown[] = NONE, time?: number): Call {
    const { open } = this.history;
    const at = open.changes.length;
    const call: Call = {
      kind,
      key,
      firstChange: at,
      endChange: at,
      sampleIn: this.sample(rows, 0),
      rowsInCount: rows.length,
      sampleOut: NONE,
      rowsOutCount: 0,
    };
    if (time !== undefined) call.time = time;
    if (this.operatorId > 0) call.operatorId = this.operatorId;
    open.calls = appended(open.calls, call);
    return call;
  }

  /** The call emitted `output` from `firstRow` on. */
  end(call: Call, output: readonly unknown[] = NONE, firstRow = 0): void {
    call.endChange = this.history.open.changes.length;
    call.sampleOut = this.sample(output, firstRow);
    call.rowsOutCount = output.length - firstRow;
  }

  forget(): void {
    this.history.open.calls = NONE;
  }

  private sample(rows: readonly unknown[], first: number): unknown {
    if (!this.keepsRows || rows.length === first || this.calls.length > CALLS_WITH_ROWS) return NONE;
    if (rows.length === first + 1) return copyOf(rows[first]);
    const kept = rows.slice(first, first + ROWS_A_CALL);
    for (let index = 0; index < kept.length; index++) kept[index] = copyOf(kept[index]);
    return kept;
  }
}

/** The sample of a call with one row is that row, without an array around it. */
export function rowsInSample(sample: unknown, rowCount: number): unknown[] {
  return rowCount === 1 && sample !== NONE ? [sample] : [...(sample as unknown[])];
}

/** One level is copied, since tests often change a row and send it again. */
function copyOf(row: unknown): unknown {
  // The first test is the quick one.
  return (row as object | null)?.constructor === Object || isPlainObject(row) ? { ...(row as object) } : row;
}
