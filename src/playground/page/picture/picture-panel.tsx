import { isBusy, isOutdated, outcome, problem, run, showFailedRuns } from '../state/results.js';
import { project } from '../state/scene.js';
import { keyFilter } from '../state/stepping.js';
import { Canvas } from './canvas.js';
import { OperatorTabs } from './operator-tabs.js';
import { RunSettings } from './run-settings.js';
import { Transport } from './transport.js';

const MAX_SUGGESTIONS = 200;

export function PicturePanel() {
  const keys = [...new Set(run.value?.picture.panels.flatMap((panel) => panel.keys))];
  // Only the first few are in view, so those about lost rows lead.
  const notes = [...(project.value.notes ?? []), ...(outcome.value?.notes ?? [])].sort(
    (a, b) => Number(b.startsWith('Skipped')) - Number(a.startsWith('Skipped')),
  );
  return (
    <section class="panel stream" aria-labelledby="stream-title" aria-busy={isBusy.value}>
      <header>
        <h2 id="stream-title">Stream</h2>
        <Transport />
        <input
          class="key-filter"
          type="search"
          list="keys"
          aria-label="Show only these keys"
          placeholder="Filter keys"
          value={keyFilter.value}
          onInput={(event) => (keyFilter.value = event.currentTarget.value)}
        />
        <datalist id="keys">
          {keys.slice(0, MAX_SUGGESTIONS).map((key) => (
            <option value={key} />
          ))}
        </datalist>
      </header>
      {problem.value && run.value && (
        <p class="banner bad">
          {problem.value.title}.{' '}
          {isOutdated.value ? 'This is the last run that worked.' : 'This is how far it came.'}{' '}
          {isOutdated.value && outcome.value?.run && (
            <button class="link" onClick={showFailedRuns}>
              Show the failed one
            </button>
          )}
        </p>
      )}
      {notes.length > 0 && (
        <ul class="banner" aria-label="Notes" tabIndex={0}>
          {notes.map((note) => (
            <li>{note}</li>
          ))}
        </ul>
      )}
      {run.value && run.value.picture.panels.length > 1 && <OperatorTabs panels={run.value.picture.panels} />}
      {run.value ? (
        <Canvas run={run.value} />
      ) : (
        <p class="empty canvas">{problem.value ? 'The picture comes once the job runs.' : 'Starting…'}</p>
      )}
      <RunSettings />
    </section>
  );
}
