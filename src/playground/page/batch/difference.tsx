import { useComputed } from '@preact/signals';
import { counted } from '../../../schema/show/phrases.js';
import { outputDifference } from '../../output-difference.js';
import { problem, run, runBefore } from '../state/results.js';
import { changes } from '../state/scene.js';

const MAX_ROWS = 3;

/** What the user's changes have done to the output of the whole run. */
export function Difference() {
  const difference = useComputed(
    () => run.value && runBefore.value && outputDifference(runBefore.value, run.value),
  ).value;
  if (!difference || problem.value) return null;
  const { lost, gained } = difference;
  const leftOut = Math.max(0, lost.length - MAX_ROWS) + Math.max(0, gained.length - MAX_ROWS);
  const cause = changes.value.isMistaken ? 'the mistake' : 'your changes';
  return (
    <section class="difference">
      <h3>
        Effect of {cause} {lost.length + gained.length === 0 && <span>same output</span>}
      </h3>
      {lost.length + gained.length > 0 && (
        <div class="key" title="The rows that the output of all batches has lost and gained">
          {lost.slice(0, MAX_ROWS).map((row) => (
            <del>{row}</del>
          ))}
          {gained.slice(0, MAX_ROWS).map((row) => (
            <ins>{row}</ins>
          ))}
          {leftOut > 0 && <p class="label">and {counted(leftOut, 'more row')}</p>}
        </div>
      )}
    </section>
  );
}
