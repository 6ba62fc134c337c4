// Random plans. The generator knows enough of Spark's rules to keep most plans legal, but Spark is the judge.
import type { Dice } from './dice.js';
import { PROCESSOR_OUTPUT } from './scenario.js';
import type { Aggregation, Column, Condition, Logic, Processor, Run, Step } from './scenario.js';

export const DELAYS = [0, 1, 5, 5, 10];
const WINDOW = 'struct<start:timestamp,end:timestamp>';
const READ_ALL: Step = ['filter', ['always']];

/** A plan so far, and what is known of its rows. */
interface Stream {
  plan: Step[];
  types: Record<string, string>;
  /** The event-time column. */
  mark?: string;
  /** Whether a watermark flows here, so that another would redefine it. */
  hasWatermark?: boolean;
  /** Columns that fix the whole row within a batch, so that it does not matter which row a dedupe keeps. */
  identity?: string[];
  /** Whether it can emit rows that would be late for a later operator. */
  emitsLateRows?: boolean;
  /** Whether its doubles are averages, whose sum would depend on their order. */
  isRounded?: boolean;
}

const typesOf = (ddl: string) => Object.fromEntries(ddl.split(', ').map((field) => field.split(' ')));
const namesOf = ({ types }: Stream, pattern = /./) =>
  Object.keys(types).filter((name) => pattern.test(types[name]));
const then = (stream: Stream, step: Step, changes: Partial<Stream> = {}): Stream => ({
  ...stream,
  plan: [...stream.plan, step],
  ...changes,
});

export class PlanGenerator {
  usesProcessingTime = false;
  private operators = 0;
  private hasAggregate = false;
  private hasGroupFunction = false;
  private names = 0;

  constructor(
    private readonly dice: Dice,
    private readonly sources: Record<string, string>,
    private readonly outputMode: Run['outputMode'],
    /** Whether it breaks some of the rules that it knows. */
    private readonly isCareless: boolean,
  ) {}

  plan(): Step[] {
    const { dice } = this;
    const wanted = dice.pick([1, 2, 2, 3, 3, 4]);
    let stream = this.start(wanted);
    const lastPlace = this.outputMode === 'Complete' && !this.slips() ? wanted - 1 : wanted;
    for (let tries = 0; this.operators < lastPlace && tries < 12; tries++) {
      const next = this.operator(this.prepare(stream));
      stream = next ?? stream;
      // Spark runs an operator once for each way that leads to it.
      if (next && this.operators * 2 <= lastPlace && dice.chance(8) && !this.hasGroupFunction) {
        this.operators *= 2;
        stream = this.twice(stream);
      }
    }
    if (lastPlace < wanted && !this.hasAggregate) stream = this.aggregate(this.prepare(stream));
    return (dice.chance(3) ? this.stateless(stream) : stream).plan;
  }

  private slips(): boolean {
    return this.isCareless && this.dice.chance(2);
  }

  private start(wanted: number): Stream {
    const { dice } = this;
    const source = (name: string): Stream => ({
      plan: [['source', name]],
      types: typesOf(this.sources[name]),
      identity: ['id'],
    });
    if (!this.sources.b) {
      const stream = dice.chance(8) ? source('a') : this.watermark(source('a'));
      return dice.chance(8) ? this.twice(stream) : stream;
    }
    const marked = dice.pick(['ab', 'ab', 'ab', 'ab', 'a', 'b', '']);
    const [left, right] = ['a', 'b'].map((name) => {
      let side = marked.includes(name) ? this.watermark(source(name)) : source(name);
      if (dice.chance(5)) side = then(side, ['filter', this.condition(side)]);
      return this.operators + 1 < wanted && dice.chance(3) ? this.dedupe(side) : side;
    });
    if (wanted - this.operators >= 2 && dice.chance(5)) return this.unionOfProcessors(left, right);
    const union = { ...left, plan: [['union', left.plan, right.plan]], hasWatermark: marked !== '' };
    return marked === '' ? this.watermark(union) : union;
  }

  private unionOfProcessors(left: Stream, right: Stream): Stream {
    const [first, second] = [this.processor(left), this.processor(right)];
    const hasWatermark = first.hasWatermark || second.hasWatermark;
    return { ...first, plan: [['union', first.plan, second.plan]], hasWatermark, identity: undefined };
  }

  private twice(stream: Stream): Stream {
    const side = (): Step[] => (this.dice.chance(2) ? [['filter', this.condition(stream)]] : []);
    return then(stream, ['union', side(), side()]);
  }

  /** Stateless steps, and often a watermark where none flows. */
  private prepare(given: Stream): Stream {
    let stream = given;
    while (this.dice.chance(3)) stream = this.stateless(stream);
    const wantsWatermark = stream.hasWatermark
      ? this.isCareless && this.dice.chance(4)
      : !this.dice.chance(3);
    return wantsWatermark && namesOf(stream, /^timestamp/).length > 0 ? this.watermark(stream) : stream;
  }

  private watermark(stream: Stream): Stream {
    const mark = this.dice.pick(namesOf(stream, /^timestamp/));
    return then(stream, ['withWatermark', mark, this.dice.pick(DELAYS)], { mark, hasWatermark: true });
  }

  private condition(stream: Stream): Condition {
    const times = namesOf(stream, /^timestamp/);
    if (times.length > 0 && this.dice.chance(3))
      return ['before', this.dice.pick(times), this.dice.pick([30, 45])];
    return stream.types.k ? ['isNot', 'k', this.dice.pick(['x', 'y', null])] : ['always'];
  }

  private stateless(stream: Stream): Stream {
    const { dice } = this;
    const { types, mark, identity } = stream;
    const kept = dice.shuffle(
      namesOf(stream).filter((name) => !dice.chance(name === 'k' || name === mark ? 12 : 4)),
    );
    const projected = {
      types: Object.fromEntries(kept.map((name) => [name, types[name]])),
      identity: identity?.every((name) => kept.includes(name)) ? identity : undefined,
    };
    const copies = (shift: number) =>
      kept.map((name): Column => [
        name,
        types[name],
        types[name] === 'timestamp' ? ['plus', name, shift] : name,
      ]);
    const kind = dice.pick([
      'filter',
      'filter',
      'withColumn',
      'withColumn',
      'select',
      'select',
      'map',
      'flatMap',
    ]);
    if (kind === 'filter' || kept.length === 0) return then(stream, ['filter', this.condition(stream)]);
    if (kind === 'withColumn') return this.withTime(stream);
    if (kind === 'map') return then(stream, ['map', copies(0)], { ...projected, mark: undefined });
    if (kind === 'flatMap') {
      const rows = [0, dice.pick([0, -5, 5])].map((shift) => [this.condition(stream), copies(shift)]);
      return then(stream, ['flatMap', rows], { ...projected, mark: undefined, identity: undefined });
    }
    return then(this.readAll(stream), ['select', kept], {
      ...projected,
      mark: kept.includes(mark) ? mark : undefined,
    });
  }

  /** Adds a time, or replaces one. */
  private withTime(stream: Stream): Stream {
    const { dice } = this;
    const from = dice.pick(namesOf(stream, /timestamp/).concat(stream.mark ?? []));
    if (!from) return stream;
    const isWindow = stream.types[from] === WINDOW;
    const name = !isWindow && dice.chance(3) ? from : `t${this.names++}`;
    const value = isWindow
      ? ['field', from, dice.pick(['start', 'end'])]
      : ['plus', from, dice.pick([0, -5, 1, 5])];
    return then(stream, ['withColumn', name, 'timestamp', value], {
      types: { ...stream.types, [name]: 'timestamp' },
      mark: name === stream.mark ? undefined : stream.mark,
    });
  }

  /** Spark's optimiser removes aggregates, and a dedupe's time column, that no later step reads. We have none. */
  private readAll(stream: Stream): Stream {
    const last = stream.plan.findLast(([kind]) => !['withColumn', 'withWatermark', 'select'].includes(kind));
    return ['agg', 'dropDuplicates', 'union'].includes(last[0]) ? then(stream, READ_ALL) : stream;
  }

  /** Undefined if the kind that it drew does not fit here. */
  private operator(stream: Stream): Stream | undefined {
    const kind = this.dice.pick([
      'dedupe',
      'dedupe',
      'agg',
      'agg',
      'agg',
      'dedupe',
      'processor',
      'processor',
      'groups',
    ]);
    if (kind === 'dedupe') return this.dedupe(stream);
    if (stream.emitsLateRows && !this.slips()) return undefined;
    if (kind === 'processor') return this.processor(stream);
    if (kind === 'groups') {
      const fits = !this.hasAggregate && !this.hasGroupFunction;
      return fits || this.slips() ? this.groupFunction(stream) : undefined;
    }
    return this.outputMode !== 'Append' || stream.mark || this.slips() ? this.aggregate(stream) : undefined;
  }

  private dedupe(stream: Stream): Stream {
    const { dice } = this;
    const { identity, mark, types } = stream;
    const columns =
      identity && !dice.chance(4) ? [...new Set([...dice.some(namesOf(stream), 2), ...identity])] : undefined;
    if (stream.emitsLateRows && mark && !this.slips()) return stream;
    // Within the watermark, Spark takes the bytes of a window for a time.
    const isWithin = types[mark] !== WINDOW && (mark ? dice.chance(2) : this.slips());
    this.operators++;
    const kind = isWithin ? 'dropDuplicatesWithinWatermark' : 'dropDuplicates';
    return then(stream, columns ? [kind, columns] : [kind]);
  }

  /** Gives a stream the key and the time that a processor reads, and says how it reads them. */
  private logic(given: Stream, hasEventTime: boolean): [Stream, Logic] {
    const { dice } = this;
    let stream = given;
    const add = (name: string, type: string, value) =>
      then(stream, ['withColumn', name, type, value], { types: { ...stream.types, [name]: type } });
    if (!stream.types.k) stream = add('k', 'string', ['literal', 'all']);
    if (namesOf(stream, /^timestamp/).length === 0)
      stream = add('at', 'timestamp', stream.types.window ? ['field', 'window', 'end'] : ['literal', null]);
    const time =
      stream.types[stream.mark] === 'timestamp' ? stream.mark : dice.pick(namesOf(stream, /^timestamp/));
    const timeMode = dice.pick([
      'None',
      'ProcessingTime',
      ...(hasEventTime || this.slips() ? dice.times(4, () => 'EventTime') : []),
    ]);
    this.usesProcessingTime ||= timeMode === 'ProcessingTime';
    this.operators++;
    const outputMode =
      (this.outputMode === 'Update') !== (this.isCareless && dice.chance(3)) ? 'Update' : 'Append';
    return [stream, { keys: ['k'], time, timeMode, outputMode, gap: dice.pick([1, 5, 5, 10]) }];
  }

  private processor(given: Stream): Stream {
    const { dice } = this;
    const [stream, logic] = this.logic(given, Boolean(given.hasWatermark || given.mark));
    const kind = logic.timeMode === 'None' ? 'count' : dice.pick(['count', 'session', 'buckets']);
    const spec: Processor = { ...logic, kind };
    if (stream.types.id && dice.chance(5)) spec.keys = ['k', 'id'];
    if (kind === 'count' && logic.timeMode === 'ProcessingTime') spec.ttl = dice.pick([0, 5, 10]);
    if (stream.mark ? !dice.chance(3) : this.slips()) {
      spec.marksTime = true;
      // Outside event time, late rows get through, and a row that is emitted late fails the batch.
      spec.shift =
        logic.timeMode === 'EventTime' || this.slips() ? dice.pick([0, 0, 1, this.slips() ? -5 : 5]) : 40;
    }
    return {
      plan: [...stream.plan, ['transformWithState', spec]],
      types: typesOf(PROCESSOR_OUTPUT),
      mark: spec.marksTime ? 'at' : undefined,
      hasWatermark: stream.hasWatermark && logic.timeMode !== 'ProcessingTime',
      identity: kind !== 'buckets' && spec.keys.length === 1 ? ['k', 'kind'] : undefined,
    };
  }

  private groupFunction(given: Stream): Stream {
    const [stream, logic] = this.logic(given, Boolean(given.mark) && !this.dice.chance(4));
    this.hasGroupFunction = true;
    return {
      // Spark crashes if a shuffle follows at once.
      plan: [...stream.plan, ['applyInPandasWithState', logic], ['withColumn', 'kind', 'string', 'kind']],
      types: typesOf(PROCESSOR_OUTPUT),
      identity: ['k', 'kind'],
      emitsLateRows: logic.timeMode === 'EventTime',
    };
  }

  private aggregate(stream: Stream): Stream {
    const { dice } = this;
    const { mark, types } = stream;
    const needsMark = this.outputMode === 'Append' && !this.slips();
    const time =
      mark && (needsMark || !dice.chance(5)) ? mark : dice.pick([...namesOf(stream, /timestamp/), undefined]);
    const spec: Aggregation = { keys: dice.some(namesOf(stream, /string|int/), 2), aggregates: {} };
    const use = time
      ? dice.pick(['tumbling', 'tumbling', 'sliding', 'sliding', 'key', needsMark ? 'key' : 'none'])
      : 'none';
    if (use === 'key') spec.keys.splice(dice.int(0, spec.keys.length), 0, time);
    if (use === 'tumbling') spec.window = [time, dice.pick([1, 5, 10, 10, 20])];
    if (use === 'sliding')
      spec.window = [
        time,
        ...dice.pick([
          [10, 5],
          [10, 4],
          [20, 10],
          [15, 5],
          [5, 5],
        ]),
      ];

    const keyTypes = {
      ...(spec.window && { window: WINDOW }),
      ...Object.fromEntries(spec.keys.map((key) => [key, types[key]])),
    };
    const resultTypes = {};
    for (let count = dice.int(1, 4); count > 0; count--) {
      const column = dice.pick([...namesOf(stream, /^(?!struct)/), '*']);
      const canAdd =
        /int|long|float|double|decimal/.test(types[column]) &&
        !(stream.isRounded && types[column] === 'double');
      const method =
        column === '*'
          ? 'count'
          : dice.pick(['count', 'min', 'max', ...(canAdd ? ['sum', 'sum', 'avg', 'avg'] : [])]);
      const name = `${method}${this.names++}`;
      spec.aggregates[name] = `${method}(${column})`;
      resultTypes[name] = resultType(method, types[column]);
    }
    this.operators++;
    this.hasAggregate = true;
    return then(this.readAll(stream), ['agg', spec], {
      types: { ...keyTypes, ...resultTypes },
      mark: time !== mark || use === 'none' ? undefined : spec.window ? 'window' : mark,
      identity: Object.keys(keyTypes).length > 0 ? Object.keys(keyTypes) : undefined,
      emitsLateRows: this.outputMode !== 'Append',
      isRounded: true,
    });
  }
}

function resultType(method: string, type: string): string {
  if (method === 'count') return 'long';
  if (method === 'min' || method === 'max') return type;
  const [precision, scale] = type.match(/\d+/g)?.map(Number) ?? [];
  if (precision === undefined) return method === 'sum' && /int|long/.test(type) ? 'long' : 'double';
  const [digits, places] = method === 'sum' ? [10, 0] : [4, 4];
  return `decimal(${Math.min(38, precision + digits)},${scale + places})`;
}
