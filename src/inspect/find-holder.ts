import { listNames, showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { labelOf, type Inspected, type InspectedQuery } from './inspected.js';

/** The one holder of a variable. */
export function holderOfVariable({ holders }: InspectedQuery, method: string, name: string): Inspected {
  if (holders.length === 1) return holders[0]!;
  const found = holders.filter(({ store }) => store.variables.has(name));
  if (found.length > 0) return theOne(found, method, `a variable ${showValue(name)}`);
  const known = new Set(holders.flatMap(({ store }) => [...store.variables.keys()]));
  throw new TwsError(
    'STATE_NOT_EXISTS',
    `${method}(): there is no state variable ${showValue(name)}. Known variables: ${listNames(known)}.`,
  );
}

/** The one holder that can have timers. */
export function holderOfTimers({ holders }: InspectedQuery, method: string): Inspected {
  if (holders.length === 1) return holders[0]!;
  const found = holders.filter(({ timeMode }) => timeMode !== 'None');
  if (found.length > 0) return theOne(found, method, 'timers');
  throw new TwsError('STATE_NOT_EXISTS', `${method}(): no operator of this query has timers or timeouts.`);
}

function theOne(found: readonly Inspected[], method: string, what: string): Inspected {
  if (found.length === 1) return found[0]!;
  throw new TwsError(
    'AMBIGUOUS_OPERATOR',
    `${method}(): ${found.map(labelOf).join(' and ')} each have ${what}. Choose one, as in stream.operator(${found[0]!.store.operatorId}).`,
  );
}
