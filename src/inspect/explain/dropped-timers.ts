import type { KeyId } from '../../schema/keys/keys.js';
import { counted, firstFew, keyText, timeText } from '../../schema/show/phrases.js';
import type { Focus } from '../focus.js';
import type { Inspected } from '../inspected.js';
import { lastingKeys } from './lasting-state.js';
import { andMore, recentCalls, timerChanges, type RecordedCall } from './recent-events.js';

/** For each key that has lasting state, the call that left it without a timer or a timeout. */
export function droppedTimers(inspected: Inspected, focus: Focus): string[] {
  if (inspected.timeMode === 'None') return [];
  const stuck = new Set(lastingKeys(inspected, focus).flatMap((each) => (each.isDeclared ? each.stuck : [])));
  const lastCalls = new Map<KeyId, RecordedCall>();
  const calls = recentCalls(inspected, { wants: (key) => stuck.has(key) }, ({ kind }) => kind !== 'late');
  // The batches come latest first, but the calls of one batch in their order.
  for (const [call, record] of calls)
    if ((lastCalls.get(call.key)?.[1] ?? record) === record) lastCalls.set(call.key, [call, record]);
  const sentenceOf = inspected.operator?.timerLag ? ofTimeout : ofTimer;
  const sentences = [...lastCalls.values()].flatMap((recorded) => {
    const ended = timerChanges(inspected, recorded).findLast(({ before, after }) => before && !after);
    return sentenceOf(recorded, ended?.entry as number | undefined) ?? [];
  });
  return firstFew(sentences, (sentence) => sentence, andMore);
}

function ofTimeout([{ kind, key, rowsInCount }, { id }]: RecordedCall, ended: number | undefined): string {
  const subject = `key ${keyText(key)}`;
  if (kind === 'initialState')
    return `In batch ${id}, ${subject} got its initial state without a call, and so without a timeout.`;
  if (kind === 'timer')
    return `In batch ${id}, the call for the timeout of ${subject} neither removed its state nor set a new timeout.`;
  const loss = ended === undefined ? '' : `, and so dropped the one at ${timeText(ended)}`;
  return `In batch ${id}, the call for ${subject} with ${counted(rowsInCount, 'row')} set no timeout${loss}. Each call starts without one, so set it on every branch that keeps state.`;
}

/** A processor may well keep state without timers, so only the end of its last one is of note. */
function ofTimer(
  [{ kind, key, time, oddity }, { id }]: RecordedCall,
  ended: number | undefined,
): string | undefined {
  if (kind === 'timer' && !oddity)
    return `In batch ${id}, handleExpiredTimer ran for the last timer of key ${keyText(key)}, at ${timeText(time!)}, and left state behind.`;
  if (kind !== 'rows' || ended === undefined) return undefined;
  return `In batch ${id}, handleInputRows deleted the last timer of key ${keyText(key)}, at ${timeText(ended)}, and set no other.`;
}
