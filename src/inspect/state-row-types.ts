// The rows of readState, for a variable whose types the compiler knows.
import type { Flat } from '../job/query/stream-types.js';
import type { VariableTypes } from '../job/state-types.js';

type Columns<Variable, IsFlat, Absent> =
  Variable extends VariableTypes<infer Kind, unknown, unknown, infer Shown, unknown, unknown, infer ShownKey>
    ? {
        value: { value: Shown | Absent };
        list: [IsFlat] extends [false] ? { list_value: Shown[] } : { list_element: Shown | Absent };
        map: [IsFlat] extends [false]
          ? { map_value: Map<ShownKey, Shown> }
          : { user_map_key: ShownKey; user_map_value: Shown | Absent };
      }[Kind]
    : never;

interface Place {
  key: Record<string, unknown>;
  partition_id: number;
}

interface Change {
  batch_id: number;
  change_type: 'update' | 'append' | 'delete';
}

/** A row of `readState`, typed by its variable where that is known, and otherwise as `Declared`. */
export type StateRow<State, Name, IsFlat, IsFeed, Declared> = unknown extends State
  ? Declared
  : Name extends keyof State
    ? Record<string, unknown> extends Declared
      ? Flat<
          [IsFeed] extends [true]
            ? Change & Place & Columns<State[Name], true, null>
            : Place & Columns<State[Name], IsFlat, never>
        >
      : Declared
    : Declared;
