import { useSignal } from '@preact/signals';
import { timeText } from '../../../schema/show/phrases.js';
import { parseIso } from '../../../time/iso.js';
import type { InputView } from '../../protocol.js';
import { removeBatch, removeRow, setCells, setProcessingTime, setRow } from '../../table/edits.js';
import { cellOf, rowAt, type RowPlace, type Table } from '../../table/table.js';
import { IconButton } from '../parts/icon.js';
import { shift } from '../picture/move-row.js';
import { problem } from '../state/results.js';
import { editTable, selected } from '../state/rows.js';

interface RowLineProps {
  table: Table;
  view: InputView;
  place: RowPlace;
  columns: string[];
  /** In characters. */
  widths: number[];
  number: number;
  startsBatch: boolean;
  batchId: number | undefined;
  isCurrent: boolean;
  fate: string | undefined;
}

export function RowLine(props: RowLineProps) {
  const { table, view, place, columns, widths, number, startsBatch, fate } = props;
  const { sources } = view;
  const row = rowAt(table, place);
  const isHere = (other: RowPlace | undefined): boolean =>
    other?.batch === place.batch && other.index === place.index;
  const bad = isHere(problem.value?.cell) ? problem.value!.cell : undefined;
  const own = sources.length === 1 ? sources[0] : sources.find(({ name }) => name === row?.source);
  const classes = {
    'starts-batch': startsBatch,
    'is-current': props.isCurrent,
    'is-selected': isHere(selected.value),
    'is-bad': bad,
  };

  const cell = (column: string, at: number) => {
    if (!row || !own?.columns.some(({ name }) => name === column)) return <td />;
    const text = cellOf(row.cells, column);
    const edit = (typed: string): void =>
      editTable(setCells(table, place, { [column]: typed || null }), {
        select: place,
        subject: `${number} ${column}`,
      });
    return (
      <td>
        <input
          aria-label={`${column} of row ${number}`}
          aria-invalid={bad?.column === column}
          style={{ minWidth: `calc(${widths[at]}ch + 1em)` }}
          placeholder={text === null ? 'null' : "''"}
          spellcheck={false}
          value={text ?? ''}
          onInput={(event) => edit(event.currentTarget.value)}
        />
      </td>
    );
  };
  const remove = (): void =>
    editTable(
      table.batches[place.batch]!.rows.length > 1 ? removeRow(table, place) : removeBatch(table, place.batch),
    );

  return (
    <tr
      class={Object.entries(classes)
        .flatMap(([name, isOn]) => (isOn ? name : []))
        .join(' ')}
      onFocusIn={() => row && !isHere(selected.value) && (selected.value = place)}
    >
      <td class="batch-id">
        {startsBatch && (props.batchId ?? '·')}
        {fate && <span class={fate === 'late' ? 'badge bad' : 'badge'}>{fate}</span>}
        {!row && <span class="badge">no rows</span>}
      </td>
      {view.usesProcessingTime && (
        <td>{startsBatch && <Clock table={table} batch={place.batch} number={number} />}</td>
      )}
      {sources.length > 1 && (
        <td>
          {row && (
            <select
              aria-label={`Source of row ${number}`}
              value={row.source}
              onChange={(event) =>
                editTable(setRow(table, place, { ...row, source: event.currentTarget.value }), {
                  select: place,
                })
              }
            >
              {sources.map(({ name }) => (
                <option value={name}>{name}</option>
              ))}
            </select>
          )}
        </td>
      )}
      {columns.map(cell)}
      <td class="tools">
        <IconButton
          icon="up"
          label="Move to the batch before"
          isOff={!row}
          onClick={() => shift(place, -1)}
        />
        <IconButton
          icon="down"
          label="Move to the batch after"
          isOff={!row}
          onClick={() => shift(place, 1)}
        />
        <IconButton icon="close" label="Remove" onClick={remove} />
      </td>
    </tr>
  );
}

function msOf(text: string): number | undefined {
  const ms = /^\d+$/.test(text) ? Number(text) : parseIso(text)?.epochMs;
  return Number.isSafeInteger(ms) && ms! >= 0 ? ms : undefined;
}

function Clock({ table, batch, number }: { table: Table; batch: number; number: number }) {
  const typed = useSignal<string | undefined>(undefined);
  const { processingTime } = table.batches[batch]!;
  const hasPassed = table.batches.slice(0, batch).some((earlier) => earlier.processingTime > processingTime);
  const edit = (text: string): void => {
    const ms = msOf((typed.value = text).trim());
    if (ms !== undefined) editTable(setProcessingTime(table, batch, ms), { subject: `clock ${batch}` });
  };
  return (
    <input
      class={hasPassed ? 'clock has-passed' : 'clock'}
      aria-label={`Processing time of row ${number}`}
      aria-invalid={typed.value !== undefined && msOf(typed.value.trim()) === undefined}
      title={
        hasPassed
          ? 'Processing time never goes back, so this batch runs at the latest time so far.'
          : 'An ISO time, or milliseconds'
      }
      value={typed.value ?? timeText(processingTime)}
      onInput={(event) => edit(event.currentTarget.value)}
      onBlur={() => (typed.value = undefined)}
    />
  );
}
