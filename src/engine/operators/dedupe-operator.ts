import type { DedupeNode } from '../../job/plan.js';
import { eventTimeRemedy } from '../../job/query/shape.js';
import type { Stored } from '../../schema/codecs/codec.js';
import { fromKeyId, toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { counted, firstFew, keyText, timeText } from '../../schema/show/phrases.js';
import { toStructType } from '../../schema/types/data-type.js';
import type { BatchRecord } from '../../state/history/history.js';
import { NONE } from '../../support/appended.js';
import { showValue } from '../../support/show-value.js';
import { isArray } from '../../support/value-kinds.js';
import { EvictingOperator } from './evicting-operator.js';
import { groupRows } from './group-rows.js';
import type { ChangeCounts, Hindsight, OperatorOutput } from './operator.js';

const SEEN: Stored = [null];

/** `dropDuplicates` and `dropDuplicatesWithinWatermark`. */
export class DedupeOperator extends EvictingOperator<DedupeNode> {
  readonly name = this.node.isWithinWatermark ? 'dedupeWithinWatermark' : 'dedupe';
  readonly soleVariable = 'seen';
  readonly followsWatermark = true;
  private readonly eventTime = this.input.eventTimes[0];
  private readonly hasTimeInKey = this.node.key.columns.includes(this.eventTime?.column as string);
  override readonly reliesOnWatermark = this.node.isWithinWatermark || this.hasTimeInKey;
  /** Spark's optimiser takes a column that nothing reads out of the rows before they get here. */
  readonly dropsLateRows =
    this.reliesOnWatermark || !this.eventTime || this.setting.isReadLater(this.eventTime.column);
  // A double, since microseconds outgrow a number's whole digits in the year 2255.
  protected readonly valueType = toStructType(
    'A type',
    this.node.isWithinWatermark ? 'expiresAtMicros double' : '__dummy__ void',
  );

  check(): void {
    this.refuseAvro();
  }

  run(given: readonly unknown[], earliest: number): OperatorOutput {
    const { variable, grouping } = this;
    const { callLog } = this.state;
    const rows = this.withoutLateRows(given, earliest);
    const groups = grouping.byPartition([...groupRows(rows, grouping).values()], ({ id }) => id);
    const partitions = grouping.forEachPartition((partition) => {
      const output: unknown[] = [];
      for (const { id, rows } of groups[partition] ?? NONE) {
        const [call, firstRow] = [callLog.begin('rows', id, rows), output.length];
        if (!variable.exists(id)) {
          this.remember(id, rows[0]);
          output.push(rows[0]);
        }
        callLog.end(call, output, firstRow);
      }
      return output;
    });
    for (const due of this.dueByPartition()) this.evict(due, NONE);
    return { partitions, lateRowCount: given.length - rows.length };
  }

  metrics(_counts: ChangeCounts, { summary }: BatchRecord): Record<string, number> {
    const { inputRowCount, lateRowCount, outputRowCount } = summary!.operators[this.store.operatorId]!;
    return { numDroppedDuplicateRows: inputRowCount - lateRowCount - outputRowCount };
  }

  /** Its key often has more columns than the one that a user has in mind, so a single value matches any of them. */
  override matcherOf(key: unknown): (id: KeyId) => boolean {
    if (!this.node.key.isComposite || isArray(key)) return super.matcherOf(key);
    const wanted = toKeyId(key);
    return (id) => (fromKeyId(id) as unknown[]).some((part) => toKeyId(part) === wanted);
  }

  remarks(hindsight: Hindsight): string[] {
    const sentences = firstFew(
      hindsight.calls(({ kind, rowsInCount, rowsOutCount }) => kind === 'rows' && rowsInCount > rowsOutCount),
      ([{ key, rowsInCount, rowsOutCount }, { id }]) =>
        `Batch ${id} dropped ${counted(rowsInCount - rowsOutCount, 'duplicate')} of key ${keyText(key)}.`,
      (count) => `Duplicates were dropped ${counted(count, 'more time')}.`,
    );
    const ending = this.ending(hindsight);
    if (ending[0]) {
      sentences.push(
        `It remembers ${counted(ending.length, 'key')}. The first to go is ${keyText(ending[0].key)}, at ${timeText(ending[0].expiry)}. ` +
          this.whatEnds(ending[0], 'evicts', hindsight),
      );
    }
    const lasting = this.countLasting(hindsight);
    if (lasting > 0)
      sentences.push(
        `It never evicts its ${counted(lasting, 'key')}, so its state only grows: ${this.whyKeysLast()}`,
      );
    if (!this.dropsLateRows) {
      sentences.push(
        `It drops no late rows: nothing after it reads ${showValue(this.eventTime!.column)}, so Spark removes that column before it.`,
      );
    }
    return sentences;
  }

  protected endOf(id: KeyId, value: Stored): number {
    return this.node.isWithinWatermark
      ? Math.round((value as number[])[0]! / 1000)
      : this.timeInKey(id, this.eventTime?.column);
  }

  private remember(id: KeyId, row: unknown): void {
    if (!this.node.isWithinWatermark)
      return this.variable.save(id, SEEN, (this.hasTimeInKey ? this.eventTimeOf(row) : null) ?? Infinity);
    // Spark takes a null time as 0 here.
    const end = (this.eventTimeOf(row) ?? 0) + this.eventTime!.delayMs;
    this.variable.save(id, [end * 1000], end);
  }

  private whyKeysLast(): string {
    const { eventTime } = this;
    if (this.hasTimeInKey) return 'their event time is null. Filter such rows out before it.';
    return eventTime
      ? `the event-time column ${showValue(eventTime.column)} is not among its columns. Add it, or use dropDuplicatesWithinWatermark.`
      : `its rows have no event-time column. ${eventTimeRemedy(this.input)} Then use dropDuplicatesWithinWatermark.`;
  }
}
