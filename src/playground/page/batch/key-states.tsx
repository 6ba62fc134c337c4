import { useMemo } from 'preact/hooks';
import { counted } from '../../../schema/show/phrases.js';
import type { Run } from '../../protocol.js';
import { stateAt, type EntryChange, type KeyChange } from '../../state-at.js';
import { matchesFilter, shownOperator, step } from '../state/stepping.js';

const MAX_KEYS = 30;
const MAX_TIMERS = 20;

export function KeyStates({ run }: { run: Run }) {
  const all = useMemo(() => stateAt(run, step.value), [run, step.value]);
  const shown = all
    .filter(({ key, operator }) => matchesFilter(key) && operator === (shownOperator.value ?? operator))
    .slice(0, MAX_KEYS);
  return (
    <section class="state">
      <h3>
        State and timers <span>{all.length === 0 ? 'none' : counted(all.length, 'key')}</span>
      </h3>
      {run.picture.panels.map(({ operator }) => {
        const own = shown.filter((state) => state.operator === operator);
        return (
          <>
            {run.operators[operator] && own.length > 0 && <h4>{run.operators[operator]}</h4>}
            {own.map((state) => (
              <Key state={state} />
            ))}
          </>
        );
      })}
      {all.length > shown.length && (
        <p class="hint">
          Left out: {counted(all.length - shown.length, 'key')}. Choose them above the picture.
        </p>
      )}
    </section>
  );
}

const Key = ({ state: { key, window, isTouched, entries, timers } }: { state: KeyChange }) => (
  <div class={isTouched ? 'key is-touched' : 'key'}>
    <strong>
      {key}
      {window && <span class="label"> {window}</span>}
    </strong>
    {entries.map((entry) => (
      <Entry {...entry} />
    ))}
    {timers.length > 0 && (
      <p class="timers">
        <span class="label">timers</span>
        {timers.slice(0, MAX_TIMERS).map(({ time, fate }) => (
          <span class={`timer ${fate}`}>{`${time} ${fate}`}</span>
        ))}
        {timers.length > MAX_TIMERS && `and ${timers.length - MAX_TIMERS} more`}
      </p>
    )}
  </div>
);

const Entry = ({ label, before, after }: EntryChange) =>
  before === after ? (
    <p>
      <span class="label">{label}</span> {after}
    </p>
  ) : (
    <>
      {before !== undefined && (
        <del>
          <span class="label">{label}</span> {before}
        </del>
      )}
      {after !== undefined && (
        <ins>
          <span class="label">{label}</span> {after}
        </ins>
      )}
    </>
  );
