import { isPlainObject } from '../errors/value-kinds.js';
import type { KeyId } from '../schema/keys.js';
import { appended } from './appended.js';
import type { ChangeLog } from './change-log.js';

const ROWS_A_CALL = 10;
const CALLS_WITH_ROWS = 1000;
const NONE: readonly never[] = [];

/** One call into the user's code, or one key's late rows. The timeline and explanations are built from these. */
export interface Call {
  readonly kind: 'rows' | 'timer' | 'initialState' | 'late';
  readonly key: KeyId;
  /** Its writes are the batch's changes from this index up to `endChange`. */
  readonly firstChange: number;
  endChange: number;
  readonly rowsIn: readonly unknown[];
  readonly rowsInCount: number;
  rowsOut: readonly unknown[];
  rowsOutCount: number;
  /** The expiry of the timer that fired, or the latest time among the late rows. */
  readonly time: number | undefined;
  /** Where the rows were read a second time, if they were. */
  secondPass: string | undefined;
  /** Whether a timer met no handler, or a group function with a deadline changed nothing and set no timeout. */
  isIdle: boolean;
}

/** The calls of the batch in progress. Only a sample of their rows is kept, so a large batch stays cheap. */
export class CallLog {
  calls: Call[] = [];

  constructor(private readonly changes: ChangeLog) {}

  begin(kind: Call['kind'], key: KeyId, rows: readonly unknown[] = NONE, time?: number): Call {
    const at = this.changes.length;
    const call: Call = {
      kind,
      key,
      firstChange: at,
      endChange: at,
      rowsIn: this.sample(rows, 0),
      rowsInCount: rows.length,
      rowsOut: NONE,
      rowsOutCount: 0,
      time,
      secondPass: undefined,
      isIdle: false,
    };
    this.calls = appended(this.calls, call);
    return call;
  }

  /** The call emitted `output` from `firstRow` on. */
  end(call: Call, output: readonly unknown[] = NONE, firstRow = 0): void {
    call.endChange = this.changes.length;
    call.rowsOut = this.sample(output, firstRow);
    call.rowsOutCount = output.length - firstRow;
  }

  take(): Call[] {
    const { calls } = this;
    this.calls = [];
    return calls;
  }

  private sample(rows: readonly unknown[], first: number): readonly unknown[] {
    if (rows.length === first || this.calls.length > CALLS_WITH_ROWS) return NONE;
    if (rows.length === first + 1) return [copyOf(rows[first])];
    const kept = rows.slice(first, first + ROWS_A_CALL);
    for (let index = 0; index < kept.length; index++) kept[index] = copyOf(kept[index]);
    return kept;
  }
}

/** One level is copied, since tests often change a row and send it again. */
function copyOf(row: unknown): unknown {
  // The first test is the quick one.
  return (row as object | null)?.constructor === Object || isPlainObject(row) ? { ...(row as object) } : row;
}
