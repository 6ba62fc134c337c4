// What both interpreters share. Its twin is oracle/calls.py.
import { frameLength, toRows } from 'tws-tester';
import type { Op, Run } from './scenario.js';

export const PLANTED_CRASH = Object.assign(new Error('[PLANTED_CRASH]'), { condition: 'PLANTED_CRASH' });

export function scriptOfRows(call, given): Op[] {
  const rows = [...given];
  call.rows = rows.map((row) => Number(row.id));
  return rows.flatMap((row) => JSON.parse(row.script));
}

export function scriptOfFrames(call, frames, most = Infinity): Op[] {
  const read = [];
  for (const frame of frames) if (read.push(frame) >= most) break;
  call.frames = read.map((frame) => [frameLength(frame), ...Object.keys(frame)]);
  return scriptOfRows(
    call,
    read.flatMap((frame) => toRows(frame)),
  );
}

export function scriptOfTimer(run: Run, key, time: number): Op[] {
  const [, scripts = [[]]] =
    run.onTimer.find(([owner]) => JSON.stringify(owner) === JSON.stringify(key)) ?? [];
  return scripts.at(time % scripts.length);
}

export function outputOf(run: Run, label, at) {
  return run.api && !run.method ? { label: [label], at: [at] } : { label, at };
}
