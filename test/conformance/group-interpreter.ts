// The group function that plays a run's scripts here. Its twin is oracle/group_interpreter.py.
import { TwsError } from 'tws-tester';
import { outputOf, PLANTED_CRASH, scriptOfFrames, scriptOfTimer } from './calls.js';
import type { Run } from './scenario.js';
import { fromWire, toWire } from './wire.js';

export function* playGroup(run: Run, crashes: boolean, calls: unknown[], key, frames, state) {
  const now = state.getCurrentProcessingTimeMs();
  const call = { call: state.hasTimedOut ? 'timer' : 'rows', key: [key].flat(), clocks: [now] };
  const script = scriptOfFrames(call, frames, run.readsFrames);
  call.results = [];
  for (const [, method, ...args] of state.hasTimedOut ? scriptOfTimer(run, call.key, now) : script) {
    if (method === 'emit') yield outputOf(run, ...args);
    if (method === 'crash' && crashes) throw PLANTED_CRASH;
    try {
      call.results.push(toWire(apply(state, method, fromWire(args))));
    } catch (error) {
      if (!(error instanceof TwsError)) throw error;
      call.results.push({ error: error.condition });
    }
  }
  calls.push(call);
}

function apply(state, method, args) {
  if (method === 'exists') return state.exists;
  if (method === 'timeoutAfterWatermark')
    return state.setTimeoutTimestamp(state.getCurrentWatermarkMs() + args[0]);
  return method === 'emit' || method === 'crash' ? undefined : state[method](...args);
}
