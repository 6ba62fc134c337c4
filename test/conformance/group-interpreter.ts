// The group function that plays a run's scripts here. Its twins are oracle/group_interpreter.py and Scenarios.scala.
import { TwsError } from 'tws-tester';
import { outputOf, PLANTED_CRASH, scriptOfFrames, scriptOfRows, scriptOfTimer } from './calls.js';
import { inScalaTerms } from './scala-errors.js';
import type { Op, Run } from './scenario.js';
import { fromWire, toWire } from './wire.js';

export function playGroup(run: Run, crashes: boolean, calls: unknown[], key, input, state) {
  const now = state.getCurrentProcessingTimeMs();
  const call = { call: state.hasTimedOut ? 'timer' : 'rows', key: toWire([key].flat()), clocks: [now] };
  const given = run.method ? scriptOfRows(call, input) : scriptOfFrames(call, input, run.readsFrames);
  const script = state.hasTimedOut ? scriptOfTimer(run, call.key, now) : given;
  if (script.some(([, method]) => method === 'returnNull')) return null;

  function* output() {
    call.results = [];
    for (const op of script) {
      if (op[1] === 'emit') yield outputOf(run, ...op.slice(2));
      if (op[1] === 'crash' && crashes) throw PLANTED_CRASH;
      call.results.push(attempt(() => playOperation(state, op), run.method && inScalaTerms));
    }
    calls.push(call);
  }
  if (run.method !== 'mapGroupsWithState') return output();
  return [...output()].at(-1) ?? outputOf(run, null, null);
}

export function attempt(action, nameOf = (condition: string) => condition) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof TwsError)) throw error;
    return { error: nameOf(error.condition) };
  }
}

export function playOperation(state, [, method, ...args]: Op) {
  if (method === 'exists') return state.exists;
  if (method === 'emit' || method === 'crash') return null;
  if (method === 'timeoutAfterWatermark')
    return toWire(state.setTimeoutTimestamp(state.getCurrentWatermarkMs() + args[0]));
  return toWire(state[method](...fromWire(args)));
}
