import type { KeyId } from '../../schema/keys/keys.js';
import type { Call } from '../../state/history/call-log.js';
import type { BatchRecord } from '../../state/history/history.js';
import { dueOf, type Lines } from './lines.js';
import type { Span } from './model.js';
import type { Drawn, Past } from './past.js';
import type { RankedKeys } from './rank-keys.js';

const MAX_A_LINE = 12;

/** Follows each timer, TTL and window through the changes, from the line that began it to the one that ended it. */
export class Spans {
  /** With how many cells stand behind each: the entries of a map can share an expiry. */
  private readonly latest = new Map<string, { span: Span; cells: Set<unknown> }>();
  private readonly all: Span[] = [];

  constructor(
    private readonly past: Past,
    private readonly indexes: RankedKeys['indexes'],
    private readonly lines: Lines,
  ) {}

  addBatch({ id, changes, processingTime }: BatchRecord, calls: readonly Call[]): void {
    const { lines, past } = this;
    let next = 0;
    changes!.forEach(({ table, key: stateKey, entry, before, after, cause }, at) => {
      const drawn = past.tables.get(table);
      const key = drawn && this.indexes.get(past.reading.keyOf(stateKey));
      if (!drawn || key === undefined) return;
      const [was, is] = [before, after].map((cell) =>
        cell === undefined ? Infinity : drawn.dueOf(stateKey, cell),
      ) as [number, number];
      if (was === is) return;
      while (calls[next] && calls[next]!.endChange <= at) next++;
      const call = calls[next] && calls[next]!.firstChange <= at ? calls[next] : undefined;
      // A fired timer is removed just after its call.
      const line = lines.indexOf(key, call ? dueOf(call) : cause === 'expire' ? was : undefined);
      const cell = drawn.kind === 'state' ? `${drawn.name} ${typeof entry} ${entry}` : entry;

      if (was < Infinity) {
        const { span, cells } = this.find(drawn, key, stateKey, was);
        cells.delete(cell);
        if (cells.size === 0) {
          span.to = line;
          // A handler may delete the very timer that has fired, and a write may replace what has expired.
          span.cameDue =
            cause === 'expire' ||
            (call?.kind === 'timer' && call.time === was && drawn.kind === 'timer') ||
            (drawn.kind === 'ttl' && was <= processingTime);
        }
      }
      if (is < Infinity) {
        // What is deleted and set again within a batch has simply stayed.
        const goesOn = ({ to, cameDue }: Span): boolean =>
          to === undefined || (!cameDue && lines.all[to]!.batch === id);
        const { span, cells } = this.find(drawn, key, stateKey, is, line, goesOn);
        span.to = undefined;
        cells.add(cell);
      }
    });
  }

  finish(): Span[] {
    for (const { drawn, key: stateKey, time } of this.past.waiting) {
      const key = this.indexes.get(this.past.reading.keyOf(stateKey));
      if (key !== undefined && time < Infinity) this.find(drawn, key, stateKey, time).span.to = undefined;
    }
    const counts = new Map<unknown, number>();
    return this.all.filter(({ key, time, from, to, cameDue }) => {
      if (from !== undefined && from === to && !cameDue) return false;
      const group = from ?? `${key}`;
      counts.set(group, (counts.get(group) ?? 0) + 1);
      if (counts.get(group)! <= MAX_A_LINE || this.lines.all[to!]?.due === time) return true;
      if (from !== undefined) this.lines.all[from]!.moreSpans++;
      return false;
    });
  }

  private find(
    { kind, name }: Drawn,
    key: number,
    stateKey: KeyId,
    time: number,
    from?: number,
    fits?: (span: Span) => boolean,
  ) {
    const id = `${kind} ${key} ${time} ${kind === 'ttl' ? name : ''}`;
    const known = this.latest.get(id);
    if (known && (!fits || fits(known.span))) return known;
    const span: Span = { kind, name, key, time, from, ...this.past.reading.windowOf(stateKey) };
    this.all.push(span);
    return this.latest.set(id, { span, cells: new Set() }).get(id)!;
  }
}
