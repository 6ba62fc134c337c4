import { codecFor } from '../../schema/codecs/codec-for.js';
import type { Stored } from '../../schema/codecs/codec.js';
import { toKeyId } from '../../schema/keys/keys.js';
import { fromPortable, toPortable, type Portable } from '../../schema/keys/portable.js';
import { DataType, type AnyType } from '../../schema/types/data-type.js';
import type { TypeJson } from '../../schema/types/type-json.js';
import { withBigInt } from '../../schema/types/with-big-int.js';
import type { VariableData } from '../../state/evolution/redeclare.js';
import { converter, sameLayout, type StateEncoding } from '../../state/evolution/schema-change.js';
import { Table } from '../../state/storage/table.js';
import { loadItems, type Item } from '../../state/variables/items.js';
import { Evolved } from '../../state/variables/variable.js';
import { listNames, showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import type { Grouping } from '../grouping.js';
import type { MicroBatches } from '../micro-batches.js';
import type { Operator } from '../operators/operator.js';
import type { Contents, SavedItem, SavedOperator, SavedVariable } from './format.js';

type ReadKey = (saved: Portable) => unknown;

const typeOf = (json: TypeJson): AnyType => DataType.fromJson(json) as AnyType;

/** Fills a new store. The job's init then declares its variables, which checks and changes their schemas. */
export function restore(saved: Contents, batches: MicroBatches): void {
  const { state, operators } = batches;
  checkSameQuery(saved, batches);
  operators.forEach((operator, id) => restoreOperator(saved.operators[id]!, operator));
  state.log.forget();

  const { processingTime, watermark, lateWatermark, batchId } = saved;
  Object.assign(state, {
    processingTime,
    watermark,
    lateWatermark,
    nextBatchId: batchId + 1,
  });
  if (batchId < 0) return;
  const clocks = { processingTime, watermark: batches.watermarks.current };
  state.history.startFrom({
    id: batchId,
    ...clocks,
    clocksBefore: clocks,
    lateWatermark,
    watermarkAfter: clocks.watermark,
    variables: state.variables,
    changes: undefined,
    calls: [],
    summary: undefined,
  });
}

function checkSameQuery(saved: Contents, { operators, sourceCount }: MicroBatches): void {
  const refuse = (condition: string, problem: string): TwsError =>
    new TwsError(
      condition,
      `The checkpoint's ${problem}. Keep it as it was, or start without the checkpoint.`,
    );
  if (saved.sourceCount !== sourceCount)
    throw refuse(
      'STREAMING_SOURCES_NOT_MATCH',
      `number of sources is ${saved.sourceCount}, but the job's is ${sourceCount}`,
    );
  const [before, after] = [saved.operators, operators].map((each) => listNames(each.map(({ name }) => name)));
  if (before !== after) {
    const noun = saved.operators.length === 1 ? 'operator is' : 'stateful operators, from the sink back, are';
    throw refuse(
      `STREAMING_STATEFUL_OPERATOR_${saved.operators.length > 0 ? 'NOT_MATCH_IN_STATE_METADATA' : 'MISSING_STATE_DIRECTORY'}`,
      `${noun} ${before}, but the job's ${operators.length === 1 ? 'is' : 'are'} ${after}`,
    );
  }
  operators.forEach(({ fixedOptions }, id) => {
    for (const [option, value] of Object.entries(fixedOptions)) {
      const earlier = saved.operators[id]!.options[option];
      if (earlier !== value)
        throw refuse(
          'STATE_STORE_INVALID_CONFIG_AFTER_RESTART',
          `${option} is '${earlier}', but the job's is '${value}'`,
        );
    }
  });
}

export function restoreOperator(
  saved: SavedOperator,
  { store, grouping }: Pick<Operator, 'store' | 'grouping'>,
): void {
  const readKey = keyReader(saved, grouping);
  store.inputColumns = [...saved.inputColumns];
  for (const variable of saved.variables)
    store.install(loadVariable(variable, store.query.encoding, readKey));
  for (const { key: savedKey, expiries } of saved.timers) {
    const key = readKey(savedKey);
    for (const expiry of expiries) store.timers.register(toKeyId(key), toPortable(key), expiry);
  }
}

function keyReader({ keyColumns }: SavedOperator, grouping: Grouping): ReadKey {
  const { columns, types } = grouping.spec;
  const refuse = (problem: string): TwsError =>
    new TwsError(
      'STATE_STORE_KEY_SCHEMA_NOT_COMPATIBLE',
      `${problem}. Key columns may only be renamed: keep them, or start without the checkpoint.`,
    );
  if (keyColumns.length !== columns.length) {
    throw refuse(
      `The checkpoint is grouped by ${listNames(keyColumns.map(({ name }) => name))}, but the job by ${listNames(columns)}`,
    );
  }
  const readColumns = keyColumns.map(({ type: json }, index): ((value: unknown) => unknown) => {
    const after = types?.[index];
    if (json === null || !after) return (value) => value;
    const before = withBigInt(typeOf(json)) as AnyType;
    if (!sameLayout(before, after)) {
      throw refuse(
        `The key column ${showValue(columns[index])} was ${before.simpleString()} and is now ${after.simpleString()}`,
      );
    }
    // Through the stored form, since the fields of a struct may have been renamed.
    return (value) =>
      value === null ? null : codecFor(withBigInt(after) as AnyType).decode(codecFor(before).encode(value));
  });

  const origins = new Map<unknown, unknown>();
  return (saved) => {
    const values = fromPortable(saved) as unknown[];
    let key: unknown;
    try {
      key = grouping.normalize(
        grouping.fromColumns(values.map((value, index) => readColumns[index]!(value))),
      );
    } catch (error) {
      throw refuse(`A key of the checkpoint does not fit inputStructType (${(error as Error).message})`);
    }
    // A job that gains a schema could otherwise merge two keys, and lose the state of one.
    const [id, origin] = [toKeyId(key), JSON.stringify(values.map((value) => toPortable(value, true)))];
    if ((origins.get(id) ?? origin) !== origin)
      throw refuse(`Two keys of the checkpoint both become ${showValue(key)} under inputStructType`);
    origins.set(id, origin);
    return key;
  };
}

function loadVariable(saved: SavedVariable, encoding: StateEncoding, readKey: ReadKey): VariableData {
  const { name, kind, ttlMs, isDropped } = saved;
  const earlierTypes = saved.valueTypes.map(typeOf);
  const valueType = earlierTypes.pop()!;
  const definition = {
    name,
    kind,
    ttlMs,
    isDropped,
    valueType,
    mapKeyType: saved.mapKeyType === null ? undefined : typeOf(saved.mapKeyType),
  };
  const readers = earlierTypes.map((type) => converter(encoding, type, valueType)!);
  const loadItem = ({ mapKey, value, valueType: version, expiry = Infinity }: SavedItem): Item => {
    const stored = fromPortable(value) as Stored;
    return {
      mapKey: mapKey === undefined ? undefined : (fromPortable(mapKey) as Stored),
      held: version === undefined ? stored : new Evolved(readers[version]!(stored), stored, version),
      expiry,
    };
  };
  const table = new Table<unknown>();
  for (const { key, items } of saved.rows)
    loadItems(definition, table, toKeyId(readKey(key)), items.map(loadItem));
  return { definition, table, earlierTypes };
}
