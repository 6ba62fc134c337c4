import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { JobProperty } from '../../../properties/fast-check.js';
import { counted } from '../../../schema/show/phrases.js';
import type { Calls } from '../../protocol.js';
import { countRows } from '../../table/table.js';
import { ProblemNote } from '../parts/problem-note.js';
import { problemOf, showFailedRuns } from '../state/results.js';
import { editTable, undo } from '../state/rows.js';
import { Runner } from '../state/runner.js';
import { scene } from '../state/scene.js';
import { goTo } from '../state/stepping.js';
import { Dialog, type Closable } from './dialog.js';

const PATIENCE_SECONDS = 60;

const CLAIMS: Record<string, string> = {
  'no-errors': 'It never throws.',
  deterministic: 'The same rows give the same output.',
  'restart-safe': 'A restart or a retry changes nothing.',
  'keys-isolated': "One key's rows do not affect another key.",
  'order-invariant': 'The order of rows does not matter.',
  'batching-invariant': 'How rows fall into batches does not matter.',
  drains: 'No state is left in the end.',
  invariant: "The lesson's own rule holds after each batch.",
  reference: 'It agrees with a brute-force answer.',
};
const OPTIONAL: JobProperty[] = ['order-invariant', 'batching-invariant', 'drains'];

export function BugDialog({ onClose }: Closable) {
  const also = useSignal<JobProperty[]>([]);
  const result = useSignal<ReturnType<Calls['findBug']> | undefined>(undefined);
  const checked = useSignal<string[]>([]);

  useEffect(() => {
    const runner = new Runner();
    let isWanted = true;
    result.value = undefined;
    void runner
      .call('findBug', { scene: scene.value, also: also.value }, PATIENCE_SECONDS * 1000)
      .catch((error: unknown) => ({
        checked: [],
        found: undefined,
        problem: problemOf(error, PATIENCE_SECONDS),
      }))
      .then((answer) => {
        if (!isWanted) return;
        [result.value, checked.value] = [
          answer,
          answer.checked.filter((name) => !also.value.some((each) => each === name)),
        ];
        if (!answer.found) return;
        // The search ran exactly these batches, with no others between them, and then let time pass.
        editTable(answer.found.table, { clocking: { pace: 'exact', drain: true }, subject: 'search' });
        showFailedRuns();
        goTo(Infinity);
      });
    return () => {
      isWanted = false;
      runner.stop();
    };
  }, [also.value]);

  const { passed, found, problem } = result.value ?? {};
  const toggle = (name: JobProperty, isOn: boolean): void => {
    also.value = isOn ? [...also.value, name] : also.value.filter((each) => each !== name);
  };
  return (
    <Dialog title="Find a bug" onClose={onClose}>
      <div role="status">
        {!result.value && <p class="banner is-working">checkJob is trying generated streams…</p>}
        {passed && passed.warnings.length > 0 && (
          <p class="banner">
            No bug was found, but the search did not reach all of the job. Put rows that do into the table,
            and it will vary them.
          </p>
        )}
        {passed?.warnings.length === 0 && (
          <p class="banner good">
            No bug was found in {counted(passed.streams, 'stream')}. That is evidence, not proof: each search
            tries other streams.
          </p>
        )}
        {found && (
          <p class="banner bad">
            Found one, and shrank its input to {counted(countRows(found.table), 'row')}. That input is now in
            the table and the picture.
          </p>
        )}
      </div>
      {passed?.warnings.map((warning) => (
        <p class="banner">{warning}</p>
      ))}
      {problem && <ProblemNote problem={problem} />}
      {found && <pre tabIndex={0}>{found.report}</pre>}
      <fieldset>
        <legend>What is checked of the job</legend>
        {checked.value.map((name) => (
          <label key={name}>
            <input type="checkbox" checked disabled />
            {CLAIMS[name]}
          </label>
        ))}
        {OPTIONAL.filter((name) => !checked.value.includes(name)).map((name) => (
          <label key={name}>
            <input
              type="checkbox"
              checked={also.value.includes(name)}
              onChange={(event) => toggle(name, event.currentTarget.checked)}
            />
            {CLAIMS[name]}
          </label>
        ))}
      </fieldset>
      <footer>
        <span class="aside">Tick only what should hold for this job.</span>
        {found ? (
          <>
            <button onClick={() => (undo(), onClose())}>Bring my rows back</button>
            <button class="primary" onClick={onClose}>
              See it run
            </button>
          </>
        ) : (
          <button onClick={() => (result.value ? (also.value = [...also.value]) : onClose())}>
            {result.value ? 'Search again' : 'Stop'}
          </button>
        )}
      </footer>
    </Dialog>
  );
}
