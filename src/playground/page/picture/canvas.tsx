import { useSignal } from '@preact/signals';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { drawPicture } from '../../../inspect/picture/draw/draw.js';
import type { Run } from '../../protocol.js';
import { isOutdated, problem } from '../state/results.js';
import { selected } from '../state/rows.js';
import { keyFilter, matchesFilter, shownOperator, step } from '../state/stepping.js';
import { useGestures } from './gestures.js';
import { placeInPicture } from './places.js';
import { showSvg } from './show-svg.js';

const LEAST_WIDTH = 300;
// The picture's text is the right size beside the page's at this many pixels a rem. On a projector, both grow.
const USUAL_REM = 14;

export function Canvas({ run }: { run: Run }) {
  const [scroller, host] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const width = useSignal(0);
  useLayoutEffect(() => {
    const measure = (): void => {
      const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
      width.value = Math.round(((host.current?.clientWidth ?? 0) * USUAL_REM) / rem);
    };
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(host.current!);
    measure();
    return () => observer.disconnect();
  }, []);

  const batchId = run.batches[step.value]?.id;
  const drawing = useMemo(() => {
    const keys = run.picture.panels.flatMap((panel) => panel.keys);
    return drawPicture(run.picture, {
      width: Math.max(LEAST_WIDTH, width.value),
      operator: shownOperator.value,
      keys: keyFilter.value.trim() ? keys.filter(matchesFilter) : undefined,
      step: batchId,
      selected: selected.value && placeInPicture(run, selected.value),
    });
  }, [run, width.value, batchId, keyFilter.value, shownOperator.value, selected.value]);

  useLayoutEffect(() => showSvg(host.current!, drawing.svg), [drawing]);
  const firstId = useRef(batchId);
  useLayoutEffect(() => {
    // It opens at the top. From then on, it follows the steps.
    if (firstId.current === batchId || host.current!.contains(document.activeElement)) return;
    firstId.current = undefined;
    keepInView(scroller.current!, host.current!.querySelector(`[data-band="${batchId}"]`));
  }, [batchId]);

  const { handlers, ghost } = useGestures(run, drawing, host);
  return (
    <div class="canvas" ref={scroller} tabIndex={0} role="group" aria-label="The picture">
      <div class={isOutdated.value && problem.value ? 'drawing is-outdated' : 'drawing'}>
        <div ref={host} {...handlers} />
        {ghost.value && (
          <div class="ghost" style={{ left: `${ghost.value.left}%`, top: `${ghost.value.top}%` }}>
            <span style={{ translate: `${-ghost.value.left}%` }}>{ghost.value.text}</span>
          </div>
        )}
      </div>
      <details>
        <summary>The picture in words</summary>
        {drawing.description.map((sentence) => (
          <p>{sentence}</p>
        ))}
      </details>
      <p class="hint">
        Drag a row to another {run.picture.panels.some(({ axis }) => axis !== 'batches') && 'time or '}batch,
        or give it the focus and use the arrow keys.
      </p>
    </div>
  );
}

function keepInView(scroller: Element, band: Element | null): void {
  if (!band) return;
  const [outer, inner] = [scroller.getBoundingClientRect(), band.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom)
    scroller.scrollTop += inner.top - outer.top - outer.height / 3;
}
