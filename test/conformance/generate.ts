// Random queries from a seed. Times are drawn on and beside the clocks, watermarks and TTLs of the query itself.
import fc from 'fast-check';
import {
  runOf,
  type Batch,
  type Op,
  type Query,
  type Run,
  type VariableSpec,
  type Wire,
} from './scenario.js';
import { DURATION_TEXTS, GROUPINGS, KEY_TYPES, TEXT_GROUPINGS, VALUES } from './value-pools.js';

const TIME_MODES = ['ProcessingTime', 'EventTime', 'None', 'ProcessingTime', 'EventTime'];
const NEVER = 100_000;

export function generateQueries(
  seed: number,
  count: number,
  keysPerQuery: number,
  api?: Run['api'] | 'scala',
): Query[] {
  return fc.sample(fc.gen(), { seed, numRuns: count, unbiased: true }).map((draw, index) => ({
    name: `seed ${seed}, query ${index}`,
    runs: new Generator(
      draw,
      TIME_MODES[index % TIME_MODES.length],
      keysPerQuery,
      api === 'scala' ? 'groups' : api,
      api === 'scala',
    ).runs(),
  }));
}

/** A schema: a bare type, or named fields. */
type Shape = string | [name: string, type: string][];
type Variable = Omit<VariableSpec, 'schema'> & { shape: Shape };

const WIDER = { int: 'long', float: 'double' };

class Generator {
  private readonly base: Run;
  private readonly keys: Wire[][];
  private readonly timeline: { time: number; newest: number }[] = [];
  private readonly usesPut: boolean;
  private variables: Variable[];
  private batchId = 0;
  private fieldCount = 0;
  private delay = 0;

  constructor(
    private readonly draw: fc.GeneratorValue,
    timeMode: string,
    keyCount: number,
    private readonly api: Run['api'],
    private readonly isScala: boolean,
  ) {
    const { keyColumns, keys } = this.pick(api && !isScala ? TEXT_GROUPINGS : GROUPINGS);
    this.keys = [
      keys[0],
      ...draw(() => fc.shuffledSubarray(keys.slice(1), { minLength: keyCount - 1, maxLength: keyCount - 1 })),
    ];
    this.base = runOf({
      timeMode,
      keyColumns,
      outputMode: this.pick(['Append', 'Update']),
      partitions: this.pick([1, 1, 2, 3]),
      encoding: this.pick(['unsaferow', 'avro']),
    });
    if (isScala) Object.assign(this.base, this.scalaMethod());
    else if (api) Object.assign(this.base, { api, maxRecords: this.pick([1, 2, 3, 5]) });
    if (api === 'groups') this.base.encoding = 'unsaferow';
    // Spark miscounts numRowsUpdated in a batch with a put, so half of the queries do without.
    this.usesPut = this.chance(2);
    const kinds = ['Value', 'List', 'Map', this.pick(['Value', 'List', 'Map'])] as const;
    this.variables =
      api === 'groups'
        ? [this.variable('state', 'Value')]
        : kinds.map((kind, index) => this.variable(`${kind.toLowerCase()}${index}`, kind));

    let [time, newest] = [this.pick([0, 1000]), 0];
    for (let batch = 0; batch < 10; batch++) {
      this.timeline.push({ time, newest: (newest += this.pick([0, 1, 5, 10])) });
      time += this.pick([0, 1, 4, 5, 5, 6, 9, 10]);
    }
  }

  runs(): Run[] {
    const lengths = this.pick([[7], [4, 4], [3, 3, 2], [1, 6]]);
    const hasWatermark = this.base.timeMode === 'EventTime' || this.chance(2);
    return lengths.map((length, index) => {
      const drops = index === 0 || this.api === 'groups' ? [] : this.changeVariables(index);
      this.delay = this.pick([0, 1, 5]);
      const first = this.batchId;
      return {
        ...this.base,
        delay: hasWatermark ? `${this.delay} milliseconds` : null,
        drops,
        variables: this.variables.map(({ shape, ...spec }) => ({
          ...spec,
          schema: typeof shape === 'string' ? shape : shape.map((field) => field.join(' ')).join(', '),
        })),
        initial: (this.isScala ? !this.chance(4) : this.api !== 'groups' && this.chance(2))
          ? this.keys
              .filter(() => this.chance(2))
              .map((key) => ({ key, ts: null, script: this.script('initial') }))
          : [],
        onTimer:
          this.base.timeMode === 'None'
            ? []
            : this.keys.map((key) => [key, [this.script('timer'), this.script('timer')]]),
        batches: this.times(length, () => this.batch()),
        reads: this.variables
          .map(({ name }) => (this.api === 'groups' ? undefined : name))
          .flatMap((stateVarName) => [
            {
              stateVarName,
              batchId: this.int(first, this.batchId - 1),
              flattenCollectionTypes: this.chance(3),
            },
            {
              stateVarName,
              readChangeFeed: true,
              changeStartBatchId: this.pick([first, first, this.batchId - 1]),
            },
          ]),
      };
    });
  }

  private scalaMethod(): Partial<Run> {
    const method = this.chance(3) ? 'mapGroupsWithState' : 'flatMapGroupsWithState';
    const outputMode = method === 'mapGroupsWithState' ? 'Update' : this.base.outputMode;
    return { api: 'groups', method, outputMode, skipsInitialKeys: this.chance(2) };
  }

  private variable(name: string, kind: Variable['kind']): Variable {
    const field = (): [string, string] => [
      `f${this.fieldCount++}`,
      this.type([...Object.keys(VALUES), 'int', 'float']),
    ];
    const bareTypes = (types: string[]) => types.filter((type) => !type.startsWith('struct'));
    return {
      name,
      kind,
      shape: this.chance(2) ? this.type(bareTypes(Object.keys(VALUES))) : this.times(this.int(1, 3), field),
      keySchema:
        kind === 'Map'
          ? this.type(this.chance(2) ? ['int', 'string'] : [...KEY_TYPES, 'array<int>'])
          : undefined,
      ttl: this.base.timeMode === 'ProcessingTime' ? this.pick([0, 5, 5, 10, 10, NEVER]) : undefined,
    };
  }

  /** Under avro, an array or a map cannot hold null. Spark rounds a group's state only once its call has ended. */
  private value(type: string): Wire {
    const isRounded = (value: Wire) => value === '1.235' || (type === 'float' && value === 0.1);
    const isRefused = (value: Wire) =>
      this.base.encoding === 'avro' && JSON.stringify(value).includes('null]');
    return this.pick(
      VALUES[type].filter((value) => !isRefused(value) && !(this.api === 'groups' && isRounded(value))),
    );
  }

  /** Under avro, there are no small integers. PySpark crashes on an array or a map in a group's state. */
  private type(types: string[]): string {
    const unusable =
      this.api === 'groups' && !this.isScala
        ? /array|map/
        : this.base.encoding === 'avro'
          ? /tinyint|smallint/
          : undefined;
    return this.pick(types.filter((type) => !unusable?.test(type)));
  }

  /** Makes changes that a restart allows, and returns the names to drop. */
  private changeVariables(run: number): string[] {
    this.variables = this.variables.map(({ shape, ttl, ...rest }) => ({
      ...rest,
      ttl: ttl && ttl !== NEVER ? this.pick([ttl, 1, 5, 10]) : ttl,
      shape: typeof shape === 'string' || this.chance(3) ? shape : this.changeFields(shape),
    }));
    if (!this.chance(3)) return [];
    const [removed] = this.variables.splice(this.int(0, this.variables.length - 1), 1);
    this.variables.push(this.variable(`added${run}`, removed.kind));
    return this.chance(2) ? [removed.name] : [];
  }

  private changeFields(fields: [string, string][]): Shape {
    if (this.base.encoding === 'unsaferow') return fields.map(([, type]) => [`f${this.fieldCount++}`, type]);
    const kept = fields
      .filter(() => !this.chance(4))
      .map(([name, type]): [string, string] => [name, WIDER[type] ?? type]);
    return [...kept, [`f${this.fieldCount++}`, 'string'] as [string, string]].reverse();
  }

  private batch(): Batch {
    const rows = this.chance(6)
      ? []
      : this.times(
          Math.ceil(this.keys.length * (this.api && this.chance(2) ? 2.5 : this.api ? 0.5 : 1.2)),
          () => ({
            key: this.pick(this.keys),
            ts: this.eventTime(),
            script: this.script('rows'),
          }),
        );
    const crashes = rows.length > 0 && this.chance(12);
    if (crashes) this.pick(rows).script.push(['do', 'crash']);
    return { time: this.timeline[this.batchId++].time, rows, crashes };
  }

  private eventTime(): number | null {
    if (this.chance(15)) return null;
    const { newest } = this.timeline[this.batchId];
    return this.chance(2)
      ? newest
      : Math.min(newest, this.watermarkAfter(this.batchId - this.int(1, 2)) + this.int(-1, 1));
  }

  private watermarkAfter(batchId: number): number {
    return batchId < 0 ? 0 : this.timeline[batchId].newest - this.delay;
  }

  private timerTime(): number {
    const batchId = Math.max(0, Math.min(this.batchId + this.int(-1, 3), this.timeline.length - 1));
    const boundary =
      this.base.timeMode === 'EventTime' ? this.watermarkAfter(batchId) : this.timeline[batchId].time;
    return Math.max(0, boundary + this.pick([-1, 0, 0, 1]));
  }

  private script(place: 'initial' | 'rows' | 'timer'): Op[] {
    if (this.api === 'groups') return this.groupScript(place);
    return this.times(this.int(1, 6), (): Op => {
      if (place !== 'initial' && this.chance(15))
        return ['do', 'emit', `row ${this.int(0, 99)}`, this.timerTime()];
      if (this.base.timeMode === 'None' || !this.chance(4)) return this.stateOp(this.pick(this.variables));
      if (place === 'timer' && this.chance(3)) return ['do', 'timerAfterExpiry', this.pick([0, 1, 5])];
      const method = this.pick(['registerTimer', 'registerTimer', 'deleteTimer', 'listTimers']);
      return method === 'listTimers' ? ['handle', method] : ['handle', method, this.timerTime()];
    });
  }

  private groupScript(place: 'initial' | 'rows' | 'timer'): Op[] {
    const { timeMode } = this.base;
    const update = (): Op => ['state', 'update', this.valueOf(this.variables[0].shape)];
    if (place === 'initial') return [update()];
    const remove = (): Op => ['state', 'remove'];
    const timeout = (): Op => [
      'state',
      timeMode === 'EventTime' ? 'timeoutAfterWatermark' : 'setTimeoutDuration',
      this.pick([1, 4, 5, 5, 10]),
    ];
    const anything: (() => Op)[] = [
      ...['exists', 'get', 'getOption', 'getCurrentWatermarkMs'].map((method) => (): Op => ['state', method]),
      ...[update, update, remove, timeout],
      () => ['state', 'setTimeoutDuration', this.pick([-1, 0, 1])],
      () => ['state', 'setTimeoutTimestamp', this.timerTime()],
      () => ['do', 'emit', `row ${this.int(0, 99)}`, this.timerTime()],
    ];
    if (this.isScala) {
      anything.push(
        timeout,
        () => ['state', 'setTimeoutDuration', this.pick(DURATION_TEXTS)],
        () => ['state', 'setTimeoutTimestamp', this.timerTime() - 4, this.pick(DURATION_TEXTS)],
        () => ['state', 'setTimeoutTimestamp', { $time: this.timerTime() }],
      );
      return this.times(this.int(0, 4), () => this.pick(anything)());
    }
    const script = this.times(this.int(1, 5), () => this.pick(anything)());
    // PySpark keeps the old deadline after a call that changes nothing, so each call that could have one changes something.
    return timeMode === 'None' ? script : [...script, this.pick([update, remove, timeout, timeout])()];
  }

  private valueOf(shape: Shape): Wire {
    if (typeof shape === 'string') return this.value(shape);
    return Object.fromEntries(
      shape.map(([field, type]) => [field, this.chance(5) ? null : this.value(type)]),
    );
  }

  private stateOp({ name, kind, shape, keySchema, ttl }: Variable): Op {
    const value = () => this.valueOf(shape);
    const values = () => this.times(this.int(1, 3), value);
    const key = () => this.value(keySchema);
    // Spark deletes a removed entry again at its old expiry, so removeKey is kept away from TTLs that run out.
    const removeKey = ttl && ttl !== NEVER ? 'containsKey' : 'removeKey';
    const choices: [string, ...(() => Wire)[]][] = {
      Value: [['get'], ['get'], ['update', value], ['update', value], ['update', value]],
      List: [
        ['elements'],
        ['elements'],
        ['appendValue', value],
        ['appendValue', value],
        ['appendList', values],
        [this.usesPut ? 'put' : 'appendList', values],
      ],
      Map: [
        ['getValue', key],
        ['containsKey', key],
        [removeKey, key],
        ['iterator'],
        ['keys'],
        ['values'],
        ...this.times(5, () => ['updateValue', key, value]),
      ],
    }[kind];
    const [method, ...args] = this.pick([...choices, ['exists'], ['clear']]);
    return [name, method, ...args.map((make) => make())];
  }

  private int(min: number, max: number): number {
    return min + this.draw(fc.nat, max - min);
  }

  private chance(oneIn: number): boolean {
    return this.int(1, oneIn) === 1;
  }

  private pick<T>(choices: readonly T[]): T {
    return choices[this.int(0, choices.length - 1)];
  }

  private times<T>(count: number, make: () => T): T[] {
    return Array.from({ length: count }, make);
  }
}
