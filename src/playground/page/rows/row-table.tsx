import { useSignal } from '@preact/signals';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { InputView } from '../../protocol.js';
import { cellOf, type Table } from '../../table/table.js';
import { IconButton } from '../parts/icon.js';
import { batchIds, fatesOf } from '../picture/places.js';
import { run } from '../state/results.js';
import { selected } from '../state/rows.js';
import { step } from '../state/stepping.js';
import { RowLine } from './row-line.js';

const LINES_A_PAGE = 50;
const MOST_CHARACTERS = 90;
// So that one long column leaves room for those of the other sources.
const MOST_CHARACTERS_AMONG_SOURCES = 30;

export function RowTable({ table, view }: { table: Table; view: InputView }) {
  const scroller = useRef<HTMLDivElement>(null);
  const wantedPage = useSignal(0);
  // A batch without rows has a line too.
  const lines = table.batches.flatMap(({ rows }, batch) =>
    Array.from({ length: Math.max(1, rows.length) }, (_, index) => ({ batch, index })),
  );
  const lastPage = Math.ceil(lines.length / LINES_A_PAGE) - 1;
  const page = Math.min(wantedPage.value, lastPage);
  const start = page * LINES_A_PAGE;
  const shown = lines.slice(start, start + LINES_A_PAGE);

  // Until the next run is in, the last one still tells the ids, unless batches have come or gone.
  const ran = run.value?.table.batches.length === table.batches.length ? run.value : undefined;
  const [ids, fates] = useMemo(() => (ran ? [batchIds(ran), fatesOf(ran)] : [[], undefined]), [ran]);
  const columns = [
    ...new Map(view.sources.flatMap((source) => source.columns).map((each) => [each.name, each])).values(),
  ];
  const lengthOf = (name: string): number =>
    Math.max(
      4,
      name.length,
      ...shown.map(
        ({ batch, index }) => cellOf(table.batches[batch]!.rows[index]?.cells ?? {}, name)?.length ?? 0,
      ),
    );
  const widest = view.sources.length > 1 ? MOST_CHARACTERS_AMONG_SOURCES : MOST_CHARACTERS;
  const widths = columns.map(({ name }) => Math.min(widest, lengthOf(name)));

  const { batch, index } = selected.value ?? {};
  useLayoutEffect(() => {
    const at = lines.findIndex((line) => line.batch === batch && line.index === index);
    if (at >= 0) wantedPage.value = Math.floor(at / LINES_A_PAGE);
  }, [batch, index]);
  useLayoutEffect(() => showSelected(scroller.current!), [batch, index, page]);

  return (
    <>
      <div
        class="scroller"
        ref={scroller}
        tabIndex={0}
        role="group"
        aria-label="The input. Paste CSV or JSON here."
      >
        <table class="grid">
          <thead>
            <tr>
              <th>Batch</th>
              {view.usesProcessingTime && <th>Processing time</th>}
              {view.sources.length > 1 && <th>Source</th>}
              {columns.map(({ name, type }) => (
                <th class="column" title={type}>
                  {name}
                </th>
              ))}
              <th class="tools">
                <span class="unseen">Actions</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {shown.map((place, at) => (
              <RowLine
                key={at}
                {...{ table, view, place, widths }}
                columns={columns.map(({ name }) => name)}
                number={start + at + 1}
                startsBatch={at === 0 || place.index === 0}
                batchId={ids[place.batch]}
                isCurrent={ran !== undefined && ids[place.batch] === ran.batches[step.value]?.id}
                fate={fates?.get(`${place.batch} ${place.index}`)}
              />
            ))}
          </tbody>
        </table>
      </div>
      {lastPage > 0 && (
        <footer class="pager">
          <IconButton
            icon="back"
            label="Earlier rows"
            isOff={page === 0}
            onClick={() => (wantedPage.value = page - 1)}
          />
          {`${start + 1} to ${start + shown.length} of ${lines.length}`}
          <IconButton
            icon="forward"
            label="Later rows"
            isOff={page === lastPage}
            onClick={() => (wantedPage.value = page + 1)}
          />
        </footer>
      )}
    </>
  );
}

function showSelected(scroller: HTMLElement): void {
  const line = scroller.querySelector<HTMLElement>('.is-selected');
  if (!line) return;
  const { offsetTop: top, offsetHeight: height } = line;
  scroller.scrollTop = Math.max(
    top + height - scroller.clientHeight,
    Math.min(scroller.scrollTop, top - height),
  );
  // The focus goes with a row that is moved by its buttons.
  const label =
    scroller.contains(document.activeElement) &&
    document.activeElement!.closest('.tools') &&
    document.activeElement!.ariaLabel;
  if (label) line.querySelector<HTMLElement>(`[aria-label="${label}"]`)?.focus();
}
