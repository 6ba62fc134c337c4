import { toType } from '../../schema/types/data-type.js';
import { checkBoolean, invalidArgument } from '../../support/arguments.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { tagOf } from '../../support/value-kinds.js';
import { checkSynchronous, refuseAsyncResult } from '../callback-checks.js';
import { readCallingOptions, type CallingOptions } from '../calling-options.js';
import type { KeySpec } from '../key-spec.js';
import type { GroupFunction, GroupFunctionNode, PlanNode } from '../plan.js';
import { eventTimeRemedy } from '../query/shape.js';
import { TIME_MODE_OF, toTimeoutConf } from './group-state.js';

const COMMON = ['func', 'stateStructType', 'timeoutConf', 'outputStructType'];
const INITIAL_STATE = ['initialState', 'skipEmittingInitialStateKeys'];

export const GROUP_OPTIONS = {
  applyInPandasWithState: [...COMMON, 'outputMode', 'maxRecordsPerBatch'],
  flatMapGroupsWithState: [...COMMON, 'outputMode', ...INITIAL_STATE],
  mapGroupsWithState: [...COMMON, ...INITIAL_STATE],
};

export type GroupMethod = keyof typeof GROUP_OPTIONS;

export interface GroupOptions extends CallingOptions {
  readonly func: unknown;
  readonly stateStructType: unknown;
  readonly timeoutConf?: unknown;
  readonly skipEmittingInitialStateKeys?: unknown;
}

export function groupFunctionNode(
  method: GroupMethod,
  input: PlanNode,
  key: KeySpec,
  options: GroupOptions,
): GroupFunctionNode {
  const usesFrames = method === 'applyInPandasWithState';
  if (usesFrames && options.outputStructType === undefined)
    throw invalidArgument('outputStructType', "a list of columns, such as 'id long'", undefined);
  checkSynchronous('func', options.func);
  const isMap = method === 'mapGroupsWithState';
  const common = readCallingOptions(
    method,
    input,
    key,
    isMap ? { ...options, outputMode: 'Update' } : options,
  );
  const func = options.func as GroupFunction['func'];
  const timeoutConf = toTimeoutConf(options.timeoutConf);
  if (common.outputMode === 'Complete')
    throw invalidArgument(`The outputMode of ${method}`, "'Append' or 'Update'", options.outputMode);
  if (timeoutConf === 'EventTimeTimeout' && input.shape.eventTimes.length === 0) {
    throw new TwsError(
      'CANNOT_WITHOUT',
      `timeoutConf 'EventTimeTimeout' needs a watermark. ${eventTimeRemedy(input.shape)}`,
    );
  }
  return {
    ...common,
    kind: 'groupFunction',
    func: isMap ? (...args) => [oneRow(func(...args))] : func,
    userFunction: func,
    usesFrames,
    stateType: toType('stateStructType', options.stateStructType),
    timeoutConf,
    skipsInitialKeys: checkBoolean(
      'skipEmittingInitialStateKeys',
      options.skipEmittingInitialStateKeys ?? false,
    ),
    timeMode: TIME_MODE_OF[timeoutConf],
  };
}

function oneRow(result: unknown): unknown {
  refuseAsyncResult('func', result);
  if (result != null && tagOf(result) !== 'Generator') return result;
  throw new TwsError(
    'UDF_RETURN_TYPE',
    `func returned ${showValue(result)}, but mapGroupsWithState needs exactly one row from each call, also on a timeout. For other numbers of rows, use flatMapGroupsWithState.`,
  );
}
