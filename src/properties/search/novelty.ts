import type { KeyId } from '../../schema/keys/keys.js';
import { isArray, isMap, isPlainObject } from '../../support/value-kinds.js';
import type { Run } from '../checks/run.js';
import type { Dictionary } from '../dictionary/dictionary.js';

const MOST_FIELDS = 12;
const EXACT = 6;
const OUTPUT = '(output)';

/** One thing that a run can do, with the number of runs that have done it. */
export interface Feat {
  /** Whether it is a state that a key came to, from which there is more to reach. */
  readonly isState: boolean;
  /** The batch and the key that did it, in the first run that did. */
  readonly firstBatch: number;
  readonly firstKey: KeyId;
  runs: number;
  lastRun: number;
}

/**
 * Tells when a run does what none has done before. The job's code is not instrumented, so this goes by what its calls
 * do: from which kind of state to which, with what output, and how large each count and collection has grown.
 */
export class Novelty {
  private readonly seen = new Map<string, Feat>();
  private fresh: Feat[] = [];
  private runCount = 0;
  private batch = 0;
  private key: KeyId = null;

  constructor(private readonly dictionary: Dictionary) {}

  /** Returns what looks at each batch of one run, and gives the new things that it did. */
  watcher(): (run: Run) => readonly Feat[] {
    this.runCount++;
    const outlines = new Map<string, string>();
    let emittedCount = 0;
    return ({ internals, trace, batches }) => {
      this.batch = batches.length - 1;
      this.fresh = [];
      for (const { operatorId = 0, kind, key, rowsInCount, rowsOutCount } of internals.state.history.latest!
        .calls) {
        const { store, operator } = internals.holders.find(
          (holder) => holder.store.operatorId === operatorId,
        )!;
        this.key = key;
        let outline = `${Math.min(2, store.timers.list(key).length)} timers`;
        if (!operator!.isBuiltIn) {
          for (const [name, variable] of store.variables)
            outline += `|${variable.exists(key) ? this.outline(variable.peek(key), name) : ''}`;
        }
        const id = `${operatorId} ${String(key)}`;
        const counts = `${Math.min(2, rowsInCount)} ${Math.min(2, rowsOutCount)}`;
        this.note(`${operatorId} ${kind} ${counts} ${outlines.get(id)} to ${outline}`);
        this.note(`${operatorId} is ${outline}`, true);
        outlines.set(id, outline);
      }
      for (const { operatorId, row } of trace.emitted.slice(emittedCount))
        this.note(`${operatorId} emits ${this.outline(row, OUTPUT)}`);
      emittedCount = trace.emitted.length;
      return this.fresh;
    };
  }

  private note(text: string, isState = false): void {
    const feat = this.seen.get(text) ?? {
      isState,
      firstBatch: this.batch,
      firstKey: this.key,
      runs: 0,
      lastRun: 0,
    };
    if (feat.lastRun === this.runCount) return;
    feat.lastRun = this.runCount;
    if (feat.runs++ > 0) return;
    this.seen.set(text, feat);
    this.fresh.push(feat);
  }

  /** Keeps what a job is likely to branch on. Sizes are noted each by itself, or their pairs would never run out. */
  private outline(value: unknown, path: string): string {
    if (typeof value === 'string') return this.dictionary.has(value) ? value : 'text';
    if (typeof value === 'boolean' || value == null) return String(value);
    if (typeof value === 'number' || typeof value === 'bigint') {
      this.note(`${path} ${magnitudeOf(Number(value))}`, value <= EXACT && !path.startsWith(OUTPUT));
      return value > 0 ? '+' : value < 0 ? '-' : String(value);
    }
    if (isArray(value) || isMap(value)) {
      const size = isArray(value) ? value.length : value.size;
      this.note(`${path} holds ${magnitudeOf(size)}`);
      const last = isArray(value) ? value.at(-1) : value.values().next().value;
      this.note(`${path} has ${this.outline(last, `${path}[]`)}`);
      return size > 1 ? 'many' : String(size);
    }
    if (!isPlainObject(value)) return '';
    const names = Object.keys(value).slice(0, MOST_FIELDS);
    return names.map((name) => this.outline(value[name], `${path}.${name}`)).join();
  }
}

/** Small counts are told apart, and others only by their order. Large numbers are amounts and times. */
function magnitudeOf(number: number): number {
  if (!(number > 0)) return Math.sign(number);
  return number <= EXACT ? Math.ceil(number) : 4 + Math.min(11, Math.ceil(Math.log2(number)));
}
