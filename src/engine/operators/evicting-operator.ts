import type { OperatorNodeOf } from '../../job/plan.js';
import type { Stored } from '../../schema/codecs/codec.js';
import { fromKeyId, type KeyId } from '../../schema/keys/keys.js';
import { eventTimeIn } from '../../schema/rows/columns.js';
import { timeText } from '../../schema/show/phrases.js';
import type { StructType } from '../../schema/types/data-type.js';
import { sameLayout } from '../../state/evolution/schema-change.js';
import { expiryOf, type Expiring } from '../../state/storage/table.js';
import { EvictedVariable } from '../../state/variables/evicted-variable.js';
import type { Held } from '../../state/variables/variable.js';
import { NONE } from '../../support/appended.js';
import { TwsError } from '../../support/tws-error.js';
import { Operator, type Due, type Hindsight } from './operator.js';

/** One of Spark's own operators: it keeps a value for each key, until the watermark reaches that key's end. */
export abstract class EvictingOperator<Node extends OperatorNodeOf<string>> extends Operator<Node> {
  readonly timeMode = 'None';
  readonly passesWatermark = true;
  abstract override readonly soleVariable: string;
  override readonly isBuiltIn = true;
  protected abstract readonly valueType: StructType;
  protected variable!: EvictedVariable;

  start(): void {
    const { store, soleVariable: name, valueType } = this;
    const saved = store.variables.get(name)?.definition.valueType;
    if (saved && !sameLayout(saved, valueType)) {
      throw new TwsError(
        'STATE_STORE_VALUE_SCHEMA_NOT_COMPATIBLE',
        `The state of ${this.node.method}() was saved as ${saved.simpleString()}, which cannot be read as ${valueType.simpleString()}. ` +
          'Keep its aggregates and their types as they were, or start without the checkpoint.',
      );
    }
    const declared = store.declare({ name, kind: 'ValueState', valueType, ttlMs: 0, isDropped: false });
    this.variable = new EvictedVariable(declared, this.state, (id, value) => this.endOf(id, value));
    store.put(this.variable);
    this.declared = [name];
  }

  nextDue(): Due | undefined {
    return this.hasWatermark ? { clock: 'watermark', time: this.variable.table.nextExpiry } : undefined;
  }

  /** The event time at which a key is evicted, or Infinity. */
  protected abstract endOf(id: KeyId, value: Stored): number;

  /** The event time in a key's column of that name. */
  protected timeInKey(id: KeyId, column: string | undefined): number {
    const index = this.node.key.columns.indexOf(column!);
    return index < 0 ? Infinity : (eventTimeIn(this.grouping.columnsOf(fromKeyId(id))[index]) ?? Infinity);
  }

  /** What the watermark has reached, for each partition, ascending by key. */
  protected dueByPartition(): (readonly Expiring<Held>[] | undefined)[] {
    const due = this.grouping.sort(this.variable.table.dueAt(this.watermark), ({ key }) => key);
    return this.grouping.byPartition(due, ({ key }) => key);
  }

  /** `emit` may add the key's last row to `output`. */
  protected evict(
    due: readonly Expiring<Held>[] = NONE,
    output: unknown[],
    emit?: (id: KeyId, value: Stored) => void,
  ): void {
    const { callLog } = this.state;
    for (const { key, value, expiry } of due) {
      const [call, firstRow] = [callLog.begin('eviction', key, NONE, expiry), output.length];
      emit?.(key, value as Stored);
      this.variable.evict(key);
      callLog.end(call, output, firstRow);
    }
  }

  /** The wanted keys that have an end, soonest first. */
  protected ending({ wants }: Hindsight): Expiring<Held>[] {
    const cells = this.variable.table.dueAt(Infinity).filter(({ key }) => wants(key));
    return this.grouping.sort(cells, ({ key }) => key).sort((a, b) => a.expiry - b.expiry);
  }

  /** How many of the wanted keys have no end. */
  protected countLasting({ wants }: Hindsight): number {
    return [...this.variable.table.cells].filter(([id, cell]) => expiryOf(cell) === Infinity && wants(id))
      .length;
  }

  /** A sentence on what brings about the end of a key. `verb` is what then happens to it. */
  protected whatEnds({ expiry }: Expiring<Held>, verb: string, hindsight: Hindsight): string {
    if (!this.hasWatermark) return `Nothing ever ${verb} it: no watermark reaches this operator.`;
    const watermark = `The watermark is ${timeText(this.watermark)}`;
    return expiry <= this.watermark
      ? `${watermark}, so the next batch ${verb} it, even one without rows.`
      : `${watermark}: ${hindsight.watermarkTo(expiry)} ${verb} it in the batch after that row's.`;
  }
}
