import { labelOf, type Inspected, type InspectedQuery } from '../inspect/inspected.js';
import type { ProcessorNode } from '../job/plan.js';
import { counted } from '../schema/show/phrases.js';
import { showValue } from '../support/show-value.js';
import type { Run } from './checks/run.js';

/** How often a search made a job, or one of its operators, do each thing. Each stream counts once, however often it is replayed. */
export interface Reach {
  /** Calls with the rows of a key. */
  calls: number;
  /** Timers and timeouts that fired. */
  timers: number;
  /** Rows that were emitted. */
  outputs: number;
  /** Rows that were dropped as late. */
  lateRows: number;
  /** The number of writes to each state variable, by its name. Clearing one is not a write. */
  variables: Record<string, number>;
}

/** What a search made one stateful operator do. */
export interface OperatorReach extends Reach {
  /** Spark's id, as `stream.operator()` takes it. */
  id: number;
  /** The step that made it, such as `'transformWithState'`. */
  method: string;
}

/** What `checkJob` tried, and how far into the job that reached. Here `outputs` are the rows that reached the sink. */
export interface CheckReport extends Reach {
  /** Give it as the option `seed` to repeat the search. Undefined if `batches` were given. */
  seed: number | undefined;
  /** How many streams were checked, random and guided ones together. */
  streams: number;
  /** How many rows those had in all. */
  rows: number;
  /** How many rows the longest had. */
  longestStream: number;
  /** The same counts for each stateful operator, in the order in which they run. */
  operators: OperatorReach[];
  /** A sentence for each part of the job that no stream reached. The check says nothing about those parts. */
  warnings: string[];
}

/** Counts what the streams of a check make its job do. */
export class Tally {
  private readonly sizes = { streams: 0, rows: 0, longestStream: 0 };
  private readonly operators: OperatorReach[];
  private outputs = 0;

  constructor(private readonly query: InspectedQuery) {
    this.operators = query.holders.map(({ store, operator, declared }) => ({
      id: store.operatorId,
      method: operator!.node.method,
      calls: 0,
      timers: 0,
      outputs: 0,
      lateRows: 0,
      variables: Object.fromEntries(declared.map((name) => [name, 0])),
    }));
  }

  /** Returns the stream's number. */
  countStream(rowCount: number): number {
    this.sizes.rows += rowCount;
    this.sizes.longestStream = Math.max(this.sizes.longestStream, rowCount);
    return ++this.sizes.streams;
  }

  countBatch({ internals: { state, holders } }: Run): void {
    const { calls, changes = [], summary } = state.history.latest!;
    this.outputs += summary!.outputRowCount;
    for (const [at, { store }] of holders.entries()) {
      const reach = this.operators[at]!;
      const { outputRowCount, lateRowCount } = summary!.operators[store.operatorId]!;
      reach.outputs += outputRowCount;
      reach.lateRows += lateRowCount;
      for (const { operatorId = 0, kind } of calls) {
        if (operatorId !== store.operatorId) continue;
        if (kind === 'rows') reach.calls++;
        else if (kind === 'timer') reach.timers++;
      }
      for (const [name, { table }] of store.variables)
        for (const change of changes)
          if (change.table === table && change.after !== undefined) reach.variables[name]!++;
    }
  }

  report(seed: number | undefined): CheckReport {
    const { operators, outputs } = this;
    const total = (count: 'calls' | 'timers' | 'lateRows'): number =>
      operators.reduce((sum, reach) => sum + reach[count], 0);
    const writes = new Map<string, number>();
    for (const [name, count] of operators.flatMap(({ variables }) => Object.entries(variables)))
      writes.set(name, (writes.get(name) ?? 0) + count);
    const gaps = this.query.holders.flatMap((holder, at) => gapsOf(holder, operators[at]!));
    if (outputs === 0) gaps.push('the job never emitted a row');
    return {
      seed,
      ...this.sizes,
      calls: total('calls'),
      timers: total('timers'),
      outputs,
      lateRows: total('lateRows'),
      variables: Object.fromEntries(writes),
      operators,
      warnings: gaps.map((gap) => `In ${counted(this.sizes.streams, 'stream')}, ${gap}.`),
    };
  }
}

function gapsOf(holder: Inspected, { calls, timers, variables }: OperatorReach): string[] {
  const { node, isBuiltIn, timerLag } = holder.operator!;
  const label = labelOf(holder);
  if (calls === 0) return [`no row reached ${label ?? `${node.method}()`}`];
  if (isBuiltIn) return [];
  const place = label ? ` of ${label}` : '';
  const gaps = Object.keys(variables)
    .filter((name) => variables[name] === 0)
    .map((name) => `state ${showValue(name)}${place} was never written`);
  const hasHandler = node.kind !== 'processor' || (node as ProcessorNode).processor().handleExpiredTimer;
  if (timers === 0 && holder.timeMode !== 'None' && hasHandler)
    gaps.push(
      timerLag ? `no key${place} ever timed out` : `no timer fired, so handleExpiredTimer${place} never ran`,
    );
  return gaps;
}
