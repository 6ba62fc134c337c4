import type { Contents, SavedOperator } from './format.js';
import type { Sealed } from './seal.js';

type Version1 = Omit<Contents, 'sourceCount' | 'operators'> &
  Omit<SavedOperator, 'name' | 'options'> & { readonly operator: string; readonly outputMode: string };

/** The contents of a checkpoint of any version, in today's form. */
export function contentsOf(sealed: Sealed): Contents {
  if (sealed.version > 1) return sealed as Sealed & Contents;
  // Version 1 had one source and one operator, whose fields lay at the top.
  const {
    operator: name,
    timeMode,
    outputMode,
    keyColumns,
    inputColumns,
    variables,
    timers,
    ...query
  } = sealed as Sealed & Version1;
  const operator = {
    name,
    timeMode,
    options: { timeMode, outputMode },
    keyColumns,
    inputColumns,
    variables,
    timers,
  };
  return { ...query, sourceCount: 1, operators: [operator] };
}
