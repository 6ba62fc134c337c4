import { oneOf } from '../../support/arguments.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { toDurationMs, type DurationLike } from '../../time/duration.js';
import { intervalToMicros, parseInterval } from '../../time/interval.js';
import { toEpochMs, type TimeLike } from '../../time/time.js';

export const TIME_MODE_OF = {
  NoTimeout: 'None',
  ProcessingTimeTimeout: 'ProcessingTime',
  EventTimeTimeout: 'EventTime',
} as const;

/** Which clock times a group out. */
export type GroupStateTimeout = keyof typeof TIME_MODE_OF;

export function toTimeoutConf(value: unknown = 'NoTimeout'): GroupStateTimeout {
  return oneOf(
    'timeoutConf',
    value,
    Object.keys(TIME_MODE_OF) as GroupStateTimeout[],
    'INVALID_TIMEOUT_CONF',
  );
}

/** One key's value and timeout, during one call of a group function. Each call starts without a timeout. */
export interface GroupState<T = unknown, Write = T> {
  /** Whether there is a value. */
  readonly exists: boolean;
  /** Whether this call is for a timeout, and so has no rows. The value stays unless it is removed. */
  readonly hasTimedOut: boolean;
  /** A copy of the value. It throws if there is none. */
  get(): T;
  /** A copy of the value, or `undefined`. */
  getOption(): T | undefined;
  /** Replaces the value. Null is refused: use `remove()`. */
  update(value: Write): void;
  /** Removes the value. A timeout set in this call stays. */
  remove(): void;
  /** Times out once processing time is strictly past now + `duration`. Needs `'ProcessingTimeTimeout'`. */
  setTimeoutDuration(duration: DurationLike): void;
  /** Times out once the watermark is strictly past `time` + `extra`. Needs `'EventTimeTimeout'`. */
  setTimeoutTimestamp(time: TimeLike, extra?: DurationLike): void;
  /** This batch's watermark. It throws if the job has none. */
  getCurrentWatermarkMs(): number;
  /** This batch's processing time. */
  getCurrentProcessingTimeMs(): number;
}

export interface CallSettings {
  readonly timeoutConf: GroupStateTimeout;
  readonly processingTime: number;
  readonly watermark: number | undefined;
  /** Checks and copies a value on its way in. */
  encode(value: unknown): unknown;
  decode(held: unknown): unknown;
  /** The start of an error message. */
  operation(method: string): string;
}

/** What a call has done so far. The engine saves it once the call's output is drained. */
export interface CallOutcome {
  held: unknown;
  isUpdated: boolean;
  isRemoved: boolean;
  deadline: number | undefined;
  isOver: boolean;
}

export function freshOutcome(held: unknown): CallOutcome {
  return { held, isUpdated: false, isRemoved: false, deadline: undefined, isOver: false };
}

/** Even one whose `ms` is 0, such as '-1 microsecond'. */
function isNegativeText(duration: DurationLike, ms: number): boolean {
  return ms <= 0 && typeof duration === 'string' && intervalToMicros(parseInterval('', duration)) < 0n;
}

export class CallState implements GroupState {
  readonly #settings: CallSettings;
  readonly #outcome: CallOutcome;

  constructor(
    settings: CallSettings,
    outcome: CallOutcome,
    readonly hasTimedOut: boolean,
  ) {
    this.#settings = settings;
    this.#outcome = outcome;
  }

  get exists(): boolean {
    return this.#outcome.held !== undefined;
  }

  get(): unknown {
    if (this.exists) return this.getOption();
    throw this.#error(
      'STATE_NOT_EXISTS',
      'get',
      'there is no value. Check exists first, or use getOption().',
    );
  }

  getOption(): unknown {
    return this.exists ? this.#settings.decode(this.#outcome.held) : undefined;
  }

  update(value: unknown): void {
    if (value == null)
      throw this.#error(
        'CANNOT_BE_NONE',
        'update',
        `the value is ${showValue(value)}. Use remove() instead.`,
      );
    this.#change('update', { held: this.#settings.encode(value), isUpdated: true, isRemoved: false });
  }

  remove(): void {
    this.#change('remove', { held: undefined, isUpdated: false, isRemoved: true });
  }

  setTimeoutDuration(duration: DurationLike): void {
    const method = 'setTimeoutDuration';
    const ms = toDurationMs(`The argument of ${method}()`, duration);
    // Scala refuses a negative text as it reads it, which is before it looks at the kind of timeout.
    if (!isNegativeText(duration, ms)) this.#requireTimeout(method, 'ProcessingTimeTimeout');
    if (ms <= 0)
      throw this.#error(
        'VALUE_NOT_POSITIVE',
        method,
        `the duration is ${showValue(duration)}. Give 1 ms or more.`,
      );
    this.#change(method, { deadline: toEpochMs('The deadline', this.#settings.processingTime + ms) });
  }

  setTimeoutTimestamp(time: TimeLike, extra: DurationLike = 0): void {
    const method = 'setTimeoutTimestamp';
    this.#requireTimeout(method, 'EventTimeTimeout');
    const extraMs = toDurationMs(`The second argument of ${method}()`, extra);
    if (extraMs < 0 || isNegativeText(extra, extraMs))
      throw this.#error(
        'VALUE_NOT_POSITIVE',
        method,
        `the extra duration is ${showValue(extra)}. Give 0 or more.`,
      );
    const deadline = toEpochMs('The deadline', toEpochMs(`The argument of ${method}()`, time) + extraMs);
    if (deadline <= 0)
      throw this.#error(
        'VALUE_NOT_POSITIVE',
        method,
        `the deadline is ${deadline}. Give a time after epoch 0.`,
      );
    const { watermark = 0 } = this.#settings;
    if (deadline < watermark) {
      throw this.#error(
        'INVALID_TIMEOUT_TIMESTAMP',
        method,
        `the deadline ${deadline} is before the watermark ${watermark}. A row can be older than the watermark, so take the later of the two.`,
      );
    }
    this.#change(method, { deadline });
  }

  getCurrentWatermarkMs(): number {
    const { watermark } = this.#settings;
    if (watermark !== undefined) return watermark;
    throw this.#error(
      'CANNOT_WITHOUT',
      'getCurrentWatermarkMs',
      'there is no watermark. Add withWatermark before it or, in a short form, give the job the option watermark.',
    );
  }

  getCurrentProcessingTimeMs(): number {
    return this.#settings.processingTime;
  }

  toString(): string {
    return `GroupState(${this.exists ? showValue(this.getOption()) : '<undefined>'})`;
  }

  #change(method: string, change: Partial<CallOutcome>): void {
    if (this.#outcome.isOver)
      throw this.#error(
        'STALE_GROUP_STATE',
        method,
        'its call has ended, so the change would be lost. Use the state that the current call was given.',
      );
    Object.assign(this.#outcome, change);
  }

  #requireTimeout(method: string, needed: GroupStateTimeout): void {
    const { timeoutConf } = this.#settings;
    if (timeoutConf !== needed)
      throw this.#error('CANNOT_WITHOUT', method, `timeoutConf is '${timeoutConf}'. Set it to '${needed}'.`);
  }

  #error(condition: string, method: string, problem: string): TwsError {
    return new TwsError(condition, `${this.#settings.operation(method)}: ${problem}`);
  }
}
