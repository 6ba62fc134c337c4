import { counted } from '../../../schema/show/phrases.js';
import type { BatchView } from '../../protocol.js';

const MAX_ROWS = 200;

/** The rows of the last of these batches, and under them those of the earlier ones. */
export function OutputTable({ batches }: { batches: readonly BatchView[] }) {
  const current = batches.at(-1)!;
  const total = batches.reduce((count, { output }) => count + output.count, 0);
  const columns = [...new Set(batches.flatMap(({ output }) => output.columns))];
  const lines = batches
    .toReversed()
    .flatMap(({ id, output }) => output.rows.map((cells) => ({ id, cells, names: output.columns })))
    .slice(0, MAX_ROWS);
  return (
    <section class="output">
      <h3>
        Output <span>{total === 0 ? 'none yet' : `${current.output.count} new, ${total} so far`}</span>
      </h3>
      {total > 0 && (
        <div class="scroller" tabIndex={0} role="group" aria-label="Output so far, the newest first">
          <table class="grid">
            <thead>
              <tr>
                <th>Batch</th>
                {columns.map((name) => (
                  <th class="column">{name}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {lines.map(({ id, cells, names }) => (
                <tr class={id === current.id ? 'is-new' : ''}>
                  <td class="batch-id">{id}</td>
                  {columns.map((name) => (
                    <td>{cells[names.indexOf(name)] ?? 'null'}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {total > lines.length && <p class="hint">Left out: {counted(total - lines.length, 'more row')}.</p>}
    </section>
  );
}
