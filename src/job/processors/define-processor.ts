import { toType, type AnyType, type Schema, type StructType } from '../../schema/types/data-type.js';
import type { RowOf } from '../../schema/types/value-types.js';
import { checkOptions, invalidArgument } from '../../support/arguments.js';
import { showValue } from '../../support/show-value.js';
import { isArray, isPlainObject } from '../../support/value-kinds.js';
import { checkSynchronous } from '../callback-checks.js';
import { DefinitionChecks } from './definition-checks.js';
import type {
  GivenInput,
  ProcessorContext,
  ProcessorDefinition,
  ProcessorFactory,
  ValueOr,
  VariableDefinition,
} from './definition-types.js';
import type { StatefulProcessorHandle, StateOptions } from './handle.js';
import type { StatefulProcessor } from './stateful-processor.js';

const SCHEMAS = Symbol.for('tws-tester.processorSchemas');
const DEFINITION = Symbol.for('tws-tester.processorDefinition');
const HANDLERS = ['init', 'handleInputRows', 'handleExpiredTimer', 'handleInitialState', 'close'] as const;
const KINDS = ['value', 'list', 'map'];

export interface ProcessorSchemas {
  readonly inputType?: StructType;
  readonly outputType?: StructType;
}

type AnyDefinition = ProcessorDefinition<Schema, Schema, Schema, object, unknown, unknown, unknown, unknown>;
type Declare = (handle: StatefulProcessorHandle) => unknown;

/** Describes a processor whose key, rows and state are typed by their schemas. It returns a function that makes one. */
export function defineProcessor<
  const KeySchema extends Schema = Schema,
  const InputSchema extends Schema = Schema,
  const OutputSchema extends Schema = Schema,
  const Variables extends Record<string, VariableDefinition> = Record<never, never>,
  Key = unknown,
  Input = RowOf<Schema>,
  Output = unknown,
  InitialState = unknown,
>(
  definition: ProcessorDefinition<
    KeySchema,
    InputSchema,
    OutputSchema,
    Variables,
    Key,
    Input,
    Output,
    InitialState
  >,
): ProcessorFactory<
  ValueOr<KeySchema, Key>,
  GivenInput<InputSchema, Input>,
  ValueOr<OutputSchema, Output>,
  InitialState,
  Variables,
  ValueOr<InputSchema, Input>
>;
export function defineProcessor(definition: AnyDefinition): unknown {
  checkOptions('defineProcessor', definition, [
    'keyType',
    'inputStructType',
    'outputStructType',
    'state',
    ...HANDLERS,
  ]);
  // A copy, so that the processor stays as it was defined.
  const handlers = { ...definition };
  for (const name of HANDLERS) {
    const handler: unknown = Reflect.get(handlers, name);
    if (name === 'handleInputRows' || handler !== undefined) checkSynchronous(name, handler);
  }
  const { state = {} } = definition;
  if (!isPlainObject(state))
    throw invalidArgument('state', "an object of variables, such as { count: { value: 'long' } }", state);
  const variables = Object.entries(state).map(
    ([name, variable]) => [name, declarationOf(name, variable)] as const,
  );
  const checks = new DefinitionChecks(definition);

  const make = (): StatefulProcessor => {
    const processor: StatefulProcessor & ProcessorContext<object> & { [DEFINITION]: object } = {
      state: {},
      handle: undefined as never,
      init(handle) {
        const state = Object.fromEntries(variables.map(([name, declare]) => [name, declare(handle)]));
        Object.assign(processor, { handle, state: Object.freeze(state) });
        return handlers.init?.call(processor, handle);
      },
      handleInputRows: (key, rows, timerValues) =>
        checks.output(
          'handleInputRows',
          key,
          handlers.handleInputRows.call(processor, checks.key(key), checks.input(key, rows), timerValues),
        ),
      handleExpiredTimer:
        handlers.handleExpiredTimer &&
        ((key, ...rest) =>
          checks.output(
            'handleExpiredTimer',
            key,
            handlers.handleExpiredTimer!.call(processor, checks.key(key), ...rest),
          )),
      handleInitialState:
        handlers.handleInitialState &&
        ((key, ...rest) => handlers.handleInitialState!.call(processor, checks.key(key), ...rest)),
      close: () => handlers.close?.call(processor),
      [DEFINITION]: handlers,
    };
    return processor;
  };
  return Object.defineProperty(make, SCHEMAS, { value: checks.schemas });
}

/** Those that a function from `defineProcessor` brings. Any other has none. */
export function schemasOf(makeProcessor: object): ProcessorSchemas {
  return (makeProcessor as { [SCHEMAS]?: ProcessorSchemas })[SCHEMAS] ?? {};
}

/** The object that holds the user's own handlers: what `defineProcessor` was given, or else the processor itself. */
export function definitionOf(processor: object): object {
  return (processor as { [DEFINITION]?: object })[DEFINITION] ?? processor;
}

function declarationOf(name: string, variable: unknown): Declare {
  const what = `state ${showValue(name)}`;
  checkOptions(what, variable, [...KINDS, 'ttl']);
  const given = variable as Record<string, unknown> & StateOptions;
  const [kind, ...others] = KINDS.filter((each) => given[each] !== undefined);
  const schemas = kind === 'map' ? given.map : [given[kind!]];
  if (
    kind === undefined ||
    others.length > 0 ||
    !isArray(schemas) ||
    (kind === 'map' && schemas.length !== 2)
  )
    throw invalidArgument(
      `The ${what}`,
      '{ value: schema }, { list: schema } or { map: [keySchema, valueSchema] }',
      variable,
    );
  const [first, second] = schemas.map((schema) => toType(`The schema of ${what}`, schema)) as [
    AnyType,
    AnyType,
  ];
  const options = { ttl: given.ttl };
  if (kind === 'map') return (handle) => handle.getMapState(name, first, second, options);
  return (handle) =>
    kind === 'list' ? handle.getListState(name, first, options) : handle.getValueState(name, first, options);
}
