import type { Contents, SavedOperator } from '../../engine/checkpoint/format.js';
import { readState, stateSchema } from '../../inspect/state-reader.js';
import { StructField, StructType, type AnyType } from '../../schema/types/data-type.js';
import { inferColumnType } from '../../schema/types/infer-schema.js';
import { folded } from '../../sql/names.js';
import { TwsError } from '../../support/tws-error.js';
import { formatIso } from '../../time/iso.js';
import { asText, jsonText } from '../../schema/show/json-text.js';
import { openSavedQuery, savedKeyTypes } from './saved-query.js';

type Row = Record<string, unknown>;

export interface StateView {
  readonly name: string;
  readonly operatorId: number;
  readonly rows: readonly Row[];
  readonly type: StructType;
}

/** A view for each variable, and one for the timers of each operator that can have any. */
export function stateViews(contents: Contents): StateView[] {
  const query = openSavedQuery(contents);
  const views = query.holders.flatMap(({ store, declared, timeMode }, operatorId) =>
    [...declared, ...(timeMode === 'None' ? [] : [undefined])].map((stateVarName): StateView => {
      const isTimers = stateVarName === undefined;
      const rows = readState(query, { operatorId, stateVarName, readRegisteredTimers: isTimers });
      const keyType = keyTypeOf(contents.operators[operatorId]!, rows);
      const type = stateSchema(keyType, isTimers ? undefined : store.variables.get(stateVarName)!.definition);
      const view = { name: stateVarName ?? 'timers', operatorId, rows, type };
      return keyType.fields.length > 0 ? view : withoutKey(view);
    }),
  );
  return namedApart(views);
}

/** Keys without a schema may have no common type. Those are changed to text. */
function keyTypeOf(operator: SavedOperator, rows: readonly Row[]): StructType {
  const types = savedKeyTypes(operator);
  const keys = rows.map(({ key }) => key as Row);
  const inferred = (name: string): AnyType | string => {
    try {
      return keys.every((key) => key[name] === null)
        ? 'string'
        : inferColumnType(
            name,
            keys.map((key) => key[name]),
          );
    } catch (error) {
      if (!(error instanceof TwsError)) throw error;
      for (const key of keys.filter((each) => each[name] !== null))
        key[name] = asText(key[name], formatIso) ?? jsonText(key[name], formatIso);
      return 'string';
    }
  };
  return new StructType(
    operator.keyColumns.map(({ name }, at) => new StructField(name, types?.[at] ?? inferred(name))),
  );
}

/** DuckDB has no struct without fields. */
function withoutKey(view: StateView): StateView {
  const type = new StructType(view.type.fields.filter(({ name }) => name !== 'key'));
  return { ...view, type, rows: view.rows.map(({ key, ...rest }) => rest) };
}

/** A name that two operators have gets the operator's id. Within one, SQL may still take two names for the same. */
function namedApart(views: readonly StateView[]): StateView[] {
  const taken = new Set<string>();
  return views.map((view) => {
    const isShared = views.some(
      ({ name, operatorId }) => operatorId !== view.operatorId && folded(name) === folded(view.name),
    );
    let name = isShared ? `${view.name}_${view.operatorId}` : view.name;
    while (taken.has(folded(name))) name += '_';
    taken.add(folded(name));
    return { ...view, name };
  });
}
