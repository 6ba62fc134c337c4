// What the history shows that a test's author may not have expected. The latest comes first.
import type { KeyId } from '../../schema/keys/keys.js';
import { counted, firstFew, keysText, keyText, timeText } from '../../schema/show/phrases.js';
import type { Call } from '../../state/history/call-log.js';
import type { BatchRecord } from '../../state/history/history.js';
import type { Change } from '../../state/storage/change-log.js';
import { showValue } from '../../support/show-value.js';
import type { Focus } from '../focus.js';
import type { Inspected } from '../inspected.js';

export type RecordedCall = readonly [Call, BatchRecord];

export function recentCalls(
  { store }: Inspected,
  { wants }: Focus,
  isOfNote: (call: Call, record: BatchRecord) => boolean,
): RecordedCall[] {
  return store.query.history.recent
    .reverse()
    .flatMap((record) =>
      record.calls
        .filter(
          (call) => (call.operatorId ?? 0) === store.operatorId && wants(call.key) && isOfNote(call, record),
        )
        .map((call) => [call, record] as const),
    );
}

/** What a call did to the timers of its key. */
export function timerChanges({ store }: Inspected, [call, { changes }]: RecordedCall): Change[] {
  return changes!.slice(call.firstChange, call.endChange).filter(({ table }) => table === store.timers.table);
}

export const andMore = (count: number): string => `The same happened ${counted(count, 'more time')}.`;

export function lateRows(inspected: Inspected, focus: Focus): string[] {
  return firstFew(
    recentCalls(inspected, focus, (call) => call.kind === 'late'),
    ([{ key, rowsInCount, time }, record]) => {
      const { id } = record;
      const lateWatermark = inspected.operator?.hasWatermark === false ? 0 : record.lateWatermark;
      const origin = !inspected.batches
        ? ''
        : id === 0
          ? ', which is where it starts'
          : `, which batch ${id - 1} used for its timers`;
      return (
        `Batch ${id} dropped ${counted(rowsInCount, 'row')} of key ${keyText(key)} as late: ` +
        `${rowsInCount === 1 ? 'its' : 'their latest'} ${inspected.operator?.timeNoun ?? 'time'}, ${timeText(time!)}, is at or before the watermark ${timeText(lateWatermark)}${origin}.`
      );
    },
    andMore,
  );
}

export function secondPasses(inspected: Inspected, focus: Focus): string[] {
  const [latest, ...earlier] = recentCalls(inspected, focus, (call) => call.secondPass !== undefined);
  if (!latest) return [];
  const [{ key, secondPass }, { id }] = latest;
  return [
    `In batch ${id}, the rows of key ${keyText(key)} were read a second time${secondPass && `, at ${secondPass}`}, and that pass found nothing. ` +
      `They can be read once: copy them with [...rows] first.${earlier.length > 0 ? ` ${andMore(earlier.length)}` : ''}`,
  ];
}

export function lostTimers(inspected: Inspected, focus: Focus): string[] {
  const setItselfAgain = (call: Call, record: BatchRecord): boolean =>
    call.kind === 'timer' &&
    timerChanges(inspected, [call, record]).some(({ entry, after }) => entry === call.time && after);
  return firstFew(
    recentCalls(inspected, focus, setItselfAgain),
    ([{ key, time }, { id }]) =>
      `In batch ${id}, the timer of key ${keyText(key)} at ${timeText(time!)} was set again by its own handler, and so was lost: a timer is removed after it fires. Set a later time.`,
    andMore,
  );
}

export function unhandledTimers(inspected: Inspected, focus: Focus): string[] {
  const [latest] = recentCalls(inspected, focus, (call) => call.oddity === 'no handler');
  if (!latest) return [];
  const [{ key, time }, { id }] = latest;
  return [
    `In batch ${id}, the timer of key ${keyText(key)} at ${timeText(time!)} fired and did nothing: the processor has no handleExpiredTimer.`,
  ];
}

export function expiredState({ store, keys }: Inspected, { wants, variable: only }: Focus): string[] {
  const expiries = store.query.history.recent
    .reverse()
    .flatMap(({ id, processingTime, variables, changes = [] }) =>
      [...variables[store.operatorId]!].flatMap(([name, { table, definition }]) => {
        if (definition.ttlMs === 0 || (only !== undefined && name !== only)) return [];
        const expired = new Set<KeyId>(
          changes
            .filter((change) => change.table === table && change.cause === 'expire' && wants(change.key))
            .map(({ key }) => key),
        );
        if (expired.size === 0) return [];
        const part = { ValueState: 'State', ListState: 'Elements of state', MapState: 'Entries of state' }[
          definition.kind
        ];
        return `${part} ${showValue(name)} of ${keysText(keys.sort(expired, (key) => key))} expired in batch ${id}, at processing time ${timeText(processingTime)}: the ttl is ${definition.ttlMs} ms from the last write.`;
      }),
    );
  return firstFew(expiries, (sentence) => sentence, andMore);
}
