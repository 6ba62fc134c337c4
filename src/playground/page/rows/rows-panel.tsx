import { useSignal } from '@preact/signals';
import { counted } from '../../../schema/show/phrases.js';
import { addBatch, addRow } from '../../table/edits.js';
import { countRows, rowAt, type Table } from '../../table/table.js';
import { ImportDialog } from '../dialogs/import-dialog.js';
import { Icon, IconButton } from '../parts/icon.js';
import { ProblemNote } from '../parts/problem-note.js';
import { input, problem } from '../state/results.js';
import { canUndo, editTable, selected, table, undo } from '../state/rows.js';
import { importRows, type Incoming } from './import-rows.js';
import { useIncoming } from './incoming.js';
import { RowTable } from './row-table.js';

export function RowsPanel() {
  const dialog = useSignal<{ incoming?: Incoming[]; message?: string } | undefined>(undefined);
  const [rows, view] = [table.value, input.value];
  const isDropping = useIncoming((incoming) => {
    dialog.value = undefined;
    void importRows(incoming).then(
      (message) => message !== undefined && (dialog.value = { incoming, message }),
    );
  });

  return (
    <section class={isDropping.value ? 'panel rows is-dropping' : 'panel rows'} aria-labelledby="rows-title">
      <header>
        <h2 id="rows-title">Rows</h2>
        <span class="aside">{rows && counted(countRows(rows), 'row')}</span>
        <IconButton
          icon="undo"
          label="Undo the last change to the rows"
          isOff={!canUndo.value}
          onClick={undo}
        />
        <button disabled={!rows} aria-label="Add a row" onClick={() => addCopy(rows!, false)}>
          <Icon name="plus" />
          Row
        </button>
        <button disabled={!rows} aria-label="Add a batch" onClick={() => addCopy(rows!, true)}>
          <Icon name="plus" />
          Batch
        </button>
        <button onClick={() => (dialog.value = {})}>Paste or open…</button>
      </header>
      {rows && view && rows.batches.length > 0 ? (
        <RowTable table={rows} view={view} />
      ) : (
        <p class="empty" tabIndex={0}>
          Paste CSV or JSON here, or drop a file.
        </p>
      )}
      {problem.value?.cell && <ProblemNote problem={problem.value} />}
      {dialog.value && <ImportDialog {...dialog.value} onClose={() => (dialog.value = undefined)} />}
    </section>
  );
}

/** A new row starts as a copy of the selected one, or the last, since that takes fewer keys than an empty one. */
function addCopy(given: Table, isInNewBatch: boolean): void {
  const chosen = selected.value && rowAt(given, selected.value);
  const row = chosen ?? given.batches.flatMap(({ rows }) => rows).at(-1);
  const next = isInNewBatch || given.batches.length === 0 ? addBatch(given, given.batches.length) : given;
  const batch = chosen && !isInNewBatch ? selected.value!.batch : next.batches.length - 1;
  editTable(addRow(next, batch, row ?? { source: input.value!.sources[0]!.name, cells: {} }), {
    select: { batch, index: next.batches[batch]!.rows.length },
  });
}
