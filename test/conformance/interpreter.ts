// The processor that plays a run's scripts here. Its twin is oracle/interpreter.py.
import { withBigInt } from 'tws-tester';
import { outputOf, PLANTED_CRASH, scriptOfFrames, scriptOfRows, scriptOfTimer } from './calls.js';
import type { Op, Run } from './scenario.js';
import { fromWire, toWire } from './wire.js';

export class Interpreter {
  private readonly variables = new Map();
  private handle;

  constructor(
    private readonly run: Run,
    private readonly crashes: boolean,
    /** Each call with its results, in order. */
    readonly calls = [],
  ) {}

  get usesFrames() {
    return this.run.api === 'frames';
  }

  init(handle) {
    this.handle = handle;
    const { drops, variables, onInit } = this.run;
    const script = [
      ...drops.map((name) => ['handle', 'deleteIfExists', name]),
      ...variables.map((spec) => ['do', 'declare', spec]),
      ...onInit,
    ];
    Array.from(this.play({ call: 'init' }, script));
  }

  handleInitialState(key, state, clocks) {
    Array.from(
      this.play({ call: 'initial', key: this.keyOf(key) }, this.usesFrames ? state.script[0] : state, clocks),
    );
  }

  handleInputRows(key, input, clocks) {
    const call = { call: 'rows', key: this.keyOf(key) };
    return this.play(
      call,
      this.usesFrames ? scriptOfFrames(call, input, this.run.readsFrames) : scriptOfRows(call, input),
      clocks,
    );
  }

  handleExpiredTimer(key, clocks, info) {
    const call = { call: 'timer', key: this.keyOf(key), expiry: info.getExpiryTimeInMs() };
    return this.play(call, scriptOfTimer(this.run, call.key, call.expiry), clocks);
  }

  close() {
    Array.from(this.play({ call: 'close' }, this.run.onClose));
  }

  private keyOf(key) {
    return toWire(this.run.keyColumns.length === 1 ? [key] : key);
  }

  private *play(call, script: Op[], clocks?) {
    if (clocks) call.clocks = [clocks.getCurrentProcessingTimeInMs(), clocks.getCurrentWatermarkInMs()];
    call.results = [];
    for (const [target, method, ...args] of script) {
      if (method === 'emit') yield outputOf(this.run, ...args);
      call.results.push(toWire(this.apply(call, target, method, fromWire(args))));
    }
    this.calls.push(call);
  }

  private apply(call, target, method, args) {
    if (target === 'handle') {
      const result = this.handle[method](...args);
      return result && [...result];
    }
    if (target !== 'do') return this.useState(this.variables.get(target), method, args);
    if (method === 'declare') this.declare(args[0]);
    if (method === 'timerAfterExpiry') this.handle.registerTimer(call.expiry + args[0]);
    if (method === 'crash' && this.crashes) throw PLANTED_CRASH;
  }

  private declare({ name, kind, schema, keySchema, ttl }) {
    const schemas = (kind === 'Map' ? [keySchema, schema] : [schema]).map(withBigInt);
    this.variables.set(name, this.handle[`get${kind}State`](name, ...schemas, { ttl }));
  }

  private useState(state, method, args) {
    if (method === 'elements') return [...state.get()];
    if (['iterator', 'keys', 'values'].includes(method)) return { $unordered: [...state[method]()] };
    if (method === 'appendWhileReading') for (const element of state.get()) state.appendValue(element);
    else if (method === 'removeWhileReading') for (const [key] of state.iterator()) state.removeKey(key);
    else return state[method](...args);
  }
}
