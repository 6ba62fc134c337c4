import { useComputed } from '@preact/signals';
import { delaySites, delayText, withDelay } from '../../delays.js';
import type { Pace } from '../../protocol.js';
import { run } from '../state/results.js';
import { change, changes, editFile, filesFrom, scene, textOf } from '../state/scene.js';

const SECONDS = [0, 1, 2, 5, 10, 20, 30];
const MINUTES = [1, 2, 3, 5, 10, 15, 20, 25, 30, 45, 60, 90, 120, 360, 720, 1440];
const STOPS = [...SECONDS.map((count) => count * 1000), ...MINUTES.map((count) => count * 60_000)];

const PACES: Record<Pace, string> = {
  spark: 'as Spark runs them',
  backlog: 'as under a backlog',
  exact: 'only from the table',
};

export function RunSettings() {
  const { pace, drain } = changes.value;
  // Without a clock, none of them would change anything.
  if (!run.value || (run.value.delays.length === 0 && !run.value.usesProcessingTime)) return null;
  return (
    <footer class="settings">
      <Delays />
      <label title="When the watermark has moved or a timer is due, Spark runs a batch without rows.">
        No-data batches
        <select value={pace} onChange={(event) => change({ pace: event.currentTarget.value as Pace })}>
          {Object.entries(PACES).map(([value, text]) => (
            <option value={value}>{text}</option>
          ))}
        </select>
      </label>
      <label title="After the last row, move the clocks until no timer or window is left.">
        <input
          type="checkbox"
          checked={drain}
          onChange={(event) => change({ drain: event.currentTarget.checked })}
        />
        Drain at the end
      </label>
    </footer>
  );
}

function Delays() {
  const found = useComputed(() =>
    filesFrom(scene.value.entry).flatMap((file) => delaySites(textOf(file)).map((site) => ({ file, site }))),
  );
  const delays = run.value?.delays ?? [];
  // An imported file can hold the watermarks of other queries.
  const sites = found.value.slice(0, delays.length);
  return sites.map(({ file, site }, at) => {
    const ms = site.ms ?? delays[at]!;
    const stops = [...new Set([...STOPS, ms])].sort((a, b) => a - b);
    return (
      <label class="delay" key={at} title={`The watermark's delay in ${file}, line ${site.line}`}>
        {sites.length > 1 ? `Delay, line ${site.line}` : 'Delay'}
        <input
          type="range"
          max={stops.length - 1}
          value={stops.indexOf(ms)}
          aria-valuetext={delayText(ms)}
          onInput={(event) =>
            editFile(file, withDelay(textOf(file), site, stops[event.currentTarget.valueAsNumber]!))
          }
        />
        <span aria-hidden="true">{delayText(ms)}</span>
      </label>
    );
  });
}
