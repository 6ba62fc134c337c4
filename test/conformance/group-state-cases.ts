// Scripts for TestGroupState, and their player here. Its twin is GroupStates.scala.
import fc from 'fast-check';
import { TestGroupState } from 'tws-tester';
import { intervalCases } from './core-cases.js';
import { attempt, playOperation } from './group-interpreter.js';
import { inScalaTerms } from './scala-errors.js';
import { timeoutConfOf, type Op } from './scenario.js';
import { DURATION_TEXTS } from './value-pools.js';
import { Dice } from './whole/dice.js';

const TIME_MODES = ['None', 'ProcessingTime', 'EventTime'];
const BASE = { value: null, timeMode: 'None', time: 10, watermark: 10, hasTimedOut: false, script: [] };
const op = (method: string, ...args: unknown[]): Op => ['state', method, ...args];

/** Every mix of what create() checks. */
const creations = TIME_MODES.flatMap((timeMode) =>
  [-1, 0].flatMap((time) =>
    [null, -1, 0].flatMap((watermark) =>
      [false, true].map((hasTimedOut) => ({
        ...BASE,
        ...{ timeMode, time, watermark, hasTimedOut },
        script: [op('getCurrentProcessingTimeMs'), op('getCurrentWatermarkMs')],
      })),
    ),
  ),
);

const texts = [
  ...intervalCases,
  '-1 microsecond',
  '999 microseconds',
  '-1 month 31 days',
  '1 month -32 days',
];
const durations = texts.flatMap((text) =>
  TIME_MODES.slice(1).map((timeMode) => ({
    ...BASE,
    timeMode,
    script: [op('setTimeoutDuration', text), op('setTimeoutTimestamp', 20, text)],
  })),
);

const LARGEST = Number.MAX_SAFE_INTEGER;
const inMode = (timeMode: string, only: Op) => ({ ...BASE, timeMode, script: [only] });
const farDeadlines = [
  inMode('ProcessingTime', op('setTimeoutDuration', LARGEST - BASE.time)),
  inMode('EventTime', op('setTimeoutTimestamp', LARGEST)),
];

/** These differ on purpose: a number cannot hold their deadlines. */
export const tooFarDeadlines = [
  inMode('ProcessingTime', op('setTimeoutDuration', LARGEST)),
  inMode('ProcessingTime', op('setTimeoutDuration', '290000 years')),
  inMode('EventTime', op('setTimeoutTimestamp', LARGEST, '1 second')),
];

function generated(dice: Dice) {
  const time = () => dice.pick([-1, 0, 1, 5, 6, 9, 10, 11]);
  const timeOrDate = () => (dice.chance(3) ? { $time: time() } : time());
  const choices = [
    ...['exists', 'get', 'getOption', 'remove', 'getCurrentWatermarkMs'].map((method) => () => op(method)),
    () => op('update', dice.pick([0, 1, 2, null])),
    () => op('setTimeoutDuration', time()),
    () => op('setTimeoutDuration', dice.pick(DURATION_TEXTS)),
    () => op('setTimeoutTimestamp', timeOrDate()),
    () => op('setTimeoutTimestamp', timeOrDate(), dice.pick(DURATION_TEXTS)),
  ];
  const timeMode = dice.pick([...TIME_MODES, ...TIME_MODES.slice(1)]);
  return {
    value: dice.pick([null, 0, 7]),
    timeMode,
    time: dice.pick([0, 10]),
    watermark: dice.pick([null, 0, 10, 10]),
    hasTimedOut: timeMode !== 'None' && dice.chance(3),
    script: dice.times(8, () => dice.pick(choices)()),
  };
}

export function groupStateQuestions(seed: number) {
  const draws = fc.sample(fc.gen(), { seed, numRuns: 200, unbiased: true });
  return [
    ...creations,
    ...durations,
    ...farDeadlines,
    ...tooFarDeadlines,
    ...draws.map((draw) => generated(new Dice(draw))),
  ];
}

/** For each operation, its result and all that the state then tells. */
export function playGroupState(question) {
  return attempt(() => {
    const state = TestGroupState.create({
      optionalState: question.value ?? undefined,
      timeoutConf: timeoutConfOf(question),
      batchProcessingTimeMs: question.time,
      eventTimeWatermarkMs: question.watermark ?? undefined,
      hasTimedOut: question.hasTimedOut,
    });
    return question.script.map((each) => [
      attempt(() => playOperation(state, each), inScalaTerms),
      String(state),
      state.getTimeoutTimestampMs() ?? null,
      ...[state.hasTimedOut, state.isUpdated, state.isRemoved],
    ]);
  }, inScalaTerms);
}
