import { checkBoolean, checkOptions, checkWholeNumber } from '../support/arguments.js';
import { listNames, showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { holderOfTimers, holderOfVariable } from './find-holder.js';
import type { Inspected, InspectedQuery } from './inspected.js';

/** The options of Spark's `statestore` data source. Give `stateVarName` or `readRegisteredTimers`. */
export interface ReadStateOptions {
  /** The variable to read. It need be named only for a processor. */
  stateVarName?: string;
  /** Reads the timers in place of a variable. */
  readRegisteredTimers?: boolean;
  /** One row for each list element or map entry (the default), or else one for each key. */
  flattenCollectionTypes?: boolean;
  /** Reads the state as this batch left it. It must be within the tester's `history`. */
  batchId?: number;
  /** Reads a variable's changes, from `changeStartBatchId` on. */
  readChangeFeed?: boolean;
  /** The first batch of the change feed, which needs it. */
  changeStartBatchId?: number;
  /** The last batch of the change feed: the latest by default. */
  changeEndBatchId?: number;
  /** Spark's id of the operator: 0 is the one nearest the sink. By default, the one that has what is asked for. */
  operatorId?: number;
  /** An operator has one store, `'default'`. */
  storeName?: string;
}

const FLAGS = ['readRegisteredTimers', 'flattenCollectionTypes', 'readChangeFeed'] as const;
const NUMBERS = ['batchId', 'changeStartBatchId', 'changeEndBatchId', 'operatorId'] as const;

/** Also finds the operator: by its id, or else by what is asked for. */
export function checkReaderOptions(
  query: InspectedQuery,
  options: ReadStateOptions,
): { holder: Inspected; options: ReadStateOptions } {
  checkOptions('readState', options, ['stateVarName', ...FLAGS, ...NUMBERS, 'storeName']);
  for (const name of FLAGS) checkBoolean(name, options[name] ?? false);
  for (const name of NUMBERS) {
    const value = options[name] ?? 0;
    if (value < 0)
      throw new TwsError(
        'STDS_INVALID_OPTION_VALUE.IS_NEGATIVE',
        `readState(): ${name} is ${value}. Give 0 or more.`,
      );
    checkWholeNumber(name, value, 0);
  }
  const holder = holderFor(query, options);
  const { declared, timeMode, operator } = holder;
  const {
    readRegisteredTimers,
    stateVarName = readRegisteredTimers ? undefined : operator?.soleVariable,
    storeName = 'default',
  } = options;
  if (String(storeName).toLowerCase() !== 'default')
    throw invalid(`storeName is ${showValue(storeName)}, but there is only 'default'`);
  checkFeedOptions(options);

  const known = `Known variables: ${listNames(declared)}`;
  if (readRegisteredTimers) {
    if (stateVarName !== undefined) throw conflict('readRegisteredTimers', 'stateVarName');
    if (timeMode === 'None')
      throw invalid("there are no timers in timeMode 'None'. Leave out readRegisteredTimers");
  } else if (stateVarName === undefined) {
    throw required(`stateVarName, or readRegisteredTimers: true. ${known}`);
  } else if (!declared.includes(stateVarName)) {
    throw invalid(`there is no state variable ${showValue(stateVarName)}. ${known}`);
  }
  return { holder, options: { ...options, stateVarName } };
}

function holderFor(query: InspectedQuery, options: ReadStateOptions): Inspected {
  const { holders } = query;
  const { operatorId, stateVarName, readRegisteredTimers } = options;
  if (operatorId === undefined) {
    if (holders.length === 1) return holders[0]!;
    if (readRegisteredTimers) return holderOfTimers(query, 'readState');
    if (stateVarName !== undefined) return holderOfVariable(query, 'readState', stateVarName);
  }
  const ids = holders.map(({ store }) => store.operatorId);
  const holder = holders[ids.indexOf(operatorId ?? 0)];
  if (holder) return holder;
  const known =
    ids.length > 1
      ? `operators 0 to ${ids.length - 1}`
      : ids.length > 0
        ? `only operator ${ids[0]}`
        : 'no stateful operator';
  throw invalid(`operatorId is ${operatorId ?? 0}, but the job has ${known}`);
}

function checkFeedOptions(options: ReadStateOptions): void {
  const { changeStartBatchId: start, changeEndBatchId: end } = options;
  if (!options.readChangeFeed) {
    if (start !== undefined || end !== undefined)
      throw invalid('changeStartBatchId and changeEndBatchId need readChangeFeed: true');
    return;
  }
  if (options.batchId !== undefined) throw conflict('batchId', 'readChangeFeed');
  // Spark crashes on this.
  if (options.readRegisteredTimers) throw conflict('readRegisteredTimers', 'readChangeFeed');
  if (start === undefined) throw required('changeStartBatchId with readChangeFeed');
  if (end !== undefined && end < start)
    throw invalid(`changeEndBatchId is ${end}. Give ${start}, the changeStartBatchId, or more`);
}

function invalid(problem: string): TwsError {
  return new TwsError('STDS_INVALID_OPTION_VALUE.WITH_MESSAGE', `readState(): ${problem}.`);
}

function required(what: string): TwsError {
  return new TwsError('STDS_REQUIRED_OPTION_UNSPECIFIED', `readState() needs ${what}.`);
}

function conflict(first: string, second: string): TwsError {
  return new TwsError(
    'STDS_CONFLICT_OPTIONS',
    `readState() cannot take both ${first} and ${second}. Leave one out.`,
  );
}
