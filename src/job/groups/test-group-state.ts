import { checkBoolean, checkOptions, invalidArgument } from '../../support/arguments.js';
import { TwsError } from '../../support/tws-error.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import { explainMismatch, type Stored } from '../../schema/codecs/codec.js';
import { toType, type Schema } from '../../schema/types/data-type.js';
import { toEpochMs, type TimeLike } from '../../time/time.js';
import {
  CallState,
  freshOutcome,
  toTimeoutConf,
  type CallOutcome,
  type CallSettings,
  type GroupState,
  type GroupStateTimeout,
} from './group-state.js';

/** What a group function finds in its state when a test calls it directly. */
export interface TestGroupStateOptions<T = unknown> {
  /** The value at the start of the call. None by default. */
  optionalState?: T;
  /** Which kind of timeout the function may set: `'NoTimeout'` by default. */
  timeoutConf?: GroupStateTimeout;
  /** Processing time: 0 by default. */
  batchProcessingTimeMs?: TimeLike;
  /** The watermark. Without this option there is none. */
  eventTimeWatermarkMs?: TimeLike;
  /** Whether the call is for a timeout: false by default. It needs a `timeoutConf`. */
  hasTimedOut?: boolean;
  /** If given, values are checked and copied as in a job. Without it they are held as they are. */
  stateStructType?: Schema;
}

/** A `GroupState` for calling a group function directly, which also tells what the function did to it. */
export interface TestGroupState<T = unknown> extends GroupState<T> {
  /** Whether the last change was an `update`. */
  readonly isUpdated: boolean;
  /** Whether the last change was a `remove`. */
  readonly isRemoved: boolean;
  /** The deadline that the function set, in epoch ms, if it set one. */
  getTimeoutTimestampMs(): number | undefined;
}

class InspectableState extends CallState implements TestGroupState {
  constructor(
    settings: CallSettings,
    private readonly outcome: CallOutcome,
    hasTimedOut: boolean,
  ) {
    super(settings, outcome, hasTimedOut);
  }

  get isUpdated(): boolean {
    return this.outcome.isUpdated;
  }

  get isRemoved(): boolean {
    return this.outcome.isRemoved;
  }

  getTimeoutTimestampMs(): number | undefined {
    return this.outcome.deadline;
  }
}

const OPTIONS = [
  'optionalState',
  'timeoutConf',
  'batchProcessingTimeMs',
  'eventTimeWatermarkMs',
  'hasTimedOut',
  'stateStructType',
];

export const TestGroupState = {
  /** The state for one call. Remember to drain a generator: its body runs only then. */
  create<T = unknown>(options: TestGroupStateOptions<T> = {}): TestGroupState<T> {
    checkOptions('TestGroupState.create', options, OPTIONS);
    const {
      optionalState,
      batchProcessingTimeMs = 0,
      eventTimeWatermarkMs,
      hasTimedOut = false,
      stateStructType,
    } = options;
    const codec =
      stateStructType === undefined ? undefined : codecFor(toType('stateStructType', stateStructType));
    const settings: CallSettings = {
      timeoutConf: toTimeoutConf(options.timeoutConf),
      processingTime: toClock('batchProcessingTimeMs', batchProcessingTimeMs),
      watermark:
        eventTimeWatermarkMs === undefined
          ? undefined
          : toClock('eventTimeWatermarkMs', eventTimeWatermarkMs),
      encode(value) {
        try {
          return codec ? codec.encode(value) : value;
        } catch (error) {
          throw explainMismatch('The group state', error);
        }
      },
      decode: (held) => (codec ? codec.decode(held as Stored) : held),
      operation: (method) => `${method}() on the group state`,
    };
    if (checkBoolean('hasTimedOut', hasTimedOut) && settings.timeoutConf === 'NoTimeout') {
      throw new TwsError(
        'MISSING_TIMEOUT_CONFIGURATION',
        "hasTimedOut is true, but timeoutConf is 'NoTimeout'. Give the kind of timeout.",
      );
    }
    const held = optionalState == null ? undefined : settings.encode(optionalState);
    return new InspectableState(settings, freshOutcome(held), hasTimedOut) as TestGroupState<T>;
  },
};

function toClock(option: string, time: TimeLike): number {
  const ms = toEpochMs(option, time);
  if (ms < 0) throw invalidArgument(option, 'epoch 0 or later', time);
  return ms;
}
