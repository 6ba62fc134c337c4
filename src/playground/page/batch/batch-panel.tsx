import { counted } from '../../../schema/show/phrases.js';
import type { BatchView, Run } from '../../protocol.js';
import { run } from '../state/results.js';
import { isPlaying, step } from '../state/stepping.js';
import { Difference } from './difference.js';
import { KeyStates } from './key-states.js';
import { OutputTable } from './output-table.js';

const CAUSES = {
  table: 'no rows',
  watermark: 'no data, the watermark moved',
  timer: 'no data, a timer was due',
  drain: 'no data, draining',
};

function summaryOf({ rowCount, lateCount, cause }: BatchView): string {
  if (rowCount === 0) return CAUSES[cause];
  return `${counted(rowCount, 'row')} in${lateCount > 0 ? `, ${lateCount} dropped as late` : ''}`;
}

export function BatchPanel() {
  const batch = run.value?.batches[step.value];
  return (
    <section class="panel batch" aria-labelledby="batch-title">
      <header aria-live={isPlaying.value ? 'off' : 'polite'}>
        <h2 id="batch-title">Batch {batch?.id}</h2>
        <span class="aside">{batch && summaryOf(batch)}</span>
      </header>
      {batch ? <Details run={run.value!} batch={batch} /> : <p class="empty">No batch has run.</p>}
    </section>
  );
}

function Details({ run, batch }: { run: Run; batch: BatchView }) {
  const { clocks, printed, explanation } = batch;
  return (
    <div class="scroller details" tabIndex={0} role="group" aria-label="What this batch did">
      {(run.delays.length > 0 || run.usesProcessingTime) && (
        <dl class="clocks">
          {run.delays.length > 0 && (
            <div>
              <dt>Watermark</dt>
              <dd>
                {clocks.next === clocks.watermark
                  ? clocks.watermark
                  : `${clocks.watermark}, then ${clocks.next}`}
              </dd>
            </div>
          )}
          {run.usesProcessingTime && (
            <div>
              <dt>Processing time</dt>
              <dd>{clocks.processingTime}</dd>
            </div>
          )}
        </dl>
      )}
      <OutputTable batches={run.batches.slice(0, step.value + 1)} />
      <Difference />
      {printed.length > 0 && (
        <section class="printed">
          <h3>Printed</h3>
          <pre>{printed.join('\n')}</pre>
        </section>
      )}
      <KeyStates run={run} />
      <section class="explanation">
        <h3>
          <code>explain()</code>
        </h3>
        {explanation.map((sentence) => (
          <p>{sentence}</p>
        ))}
      </section>
    </div>
  );
}
