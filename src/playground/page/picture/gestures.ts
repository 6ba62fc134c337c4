import { useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useRef } from 'preact/hooks';
import type { drawPicture } from '../../../inspect/picture/draw/draw.js';
import { timeText } from '../../../schema/show/phrases.js';
import type { Run } from '../../protocol.js';
import type { RowPlace } from '../../table/table.js';
import { say } from '../parts/toast.js';
import { input, isBusy } from '../state/results.js';
import { selected, table } from '../state/rows.js';
import { goTo } from '../state/stepping.js';
import { moveTo, shift } from './move-row.js';
import { placeInTable, targetOf } from './places.js';

type Drawing = ReturnType<typeof drawPicture>;

// A hand that only meant to click, or to go straight down, strays this many pixels.
const SLACK = 6;
const ARROWS: Partial<Record<string, 1 | -1>> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -1, ArrowDown: 1 };

interface Held {
  readonly place: RowPlace;
  readonly operator: number;
  time: number | undefined;
}

/** Dragging a row, moving it with the arrow keys, and clicking on a batch. */
export function useGestures(run: Run, drawing: Drawing, host: RefObject<HTMLElement | null>) {
  const ghost = useSignal<{ left: number; top: number; text: string } | undefined>(undefined);
  const drag = useRef<(Held & { x: number; y: number }) | null>(null);
  /** Keys can come faster than runs, so the row is remembered and not looked up in the picture. */
  const keyed = useRef<Held | null>(null);
  const axisOf = (operator: number) => run.picture.panels.find((panel) => panel.operator === operator)!.axis;
  const showsTable = (): boolean => JSON.stringify(run.table) === JSON.stringify(table.value);

  const rowOf = ({ target }: Event): Held | undefined => {
    const mark = (target as Element).closest<SVGElement>('[data-index]');
    if (!mark || !input.value) return undefined;
    if (!showsTable())
      return void (isBusy.value || say('The picture is of earlier rows. Edit them in the table, or undo.'));
    const { source = '', batch, index, operator, time } = mark.dataset;
    const place = placeInTable(run, { source, batch: Number(batch), index: Number(index) });
    if (!place) return undefined;
    const clock = run.batches.find(({ id }) => id === Number(batch))!.processingTime;
    const own = time === undefined ? undefined : Number(time);
    return {
      place,
      operator: Number(operator),
      time: axisOf(Number(operator)) === 'processingTime' ? clock : own,
    };
  };

  const pointOf = ({ clientX, clientY }: PointerEvent): DOMPoint =>
    new DOMPoint(clientX, clientY).matrixTransform(
      host.current!.querySelector('svg')!.getScreenCTM()!.inverse(),
    );

  const dropAt = (event: PointerEvent) => {
    const held = drag.current!;
    const { x, y } = pointOf(event);
    const spot = drawing.locate(x, y)!;
    const isAcross = Math.abs(event.clientX - held.x) > SLACK && spot.axis === axisOf(held.operator);
    return { ...spot, x, time: isAcross && held.time !== undefined ? spot.time : held.time };
  };

  const endDrag = (): void => void ([drag.current, ghost.value] = [null, undefined]);

  const handlers = {
    onPointerDown(event: PointerEvent): void {
      const held = event.button === 0 ? rowOf(event) : undefined;
      if (!held) return;
      drag.current = { ...held, x: event.clientX, y: event.clientY };
      host.current!.setPointerCapture(event.pointerId);
    },

    onPointerMove(event: PointerEvent): void {
      const held = drag.current;
      if (!held || (!ghost.value && Math.hypot(event.clientX - held.x, event.clientY - held.y) <= SLACK))
        return;
      const spot = dropAt(event);
      const { x, y } = drawing.pointOf(spot) ?? pointOf(event);
      const time = spot.time === undefined ? '' : `${timeText(spot.time).replace(/^.*T|Z$/g, '')}, `;
      const text = time + (targetOf(run, spot.batch).isNew ? 'a new batch' : `batch ${spot.batch}`);
      ghost.value = {
        left: (100 * (time ? x : spot.x)) / drawing.width,
        top: (100 * y) / drawing.height,
        text,
      };
    },

    onPointerUp(event: PointerEvent): void {
      const held = drag.current;
      if (held && ghost.value) {
        const { batch, time: to } = dropAt(event);
        const time = to === undefined ? undefined : { axis: axisOf(held.operator), from: held.time!, to };
        moveTo(held.place, targetOf(run, batch), time);
      } else if (event.button === 0) {
        const { x, y } = pointOf(event);
        const isOnBand =
          held ??
          document
            .elementsFromPoint(event.clientX, event.clientY)
            .find((each) => each.matches('[data-band]'));
        selected.value = held?.place;
        const at = run.batches.findIndex(({ id }) => id === drawing.locate(x, y)?.batch);
        if (isOnBand && !held) goTo(at < 0 ? Infinity : at);
      }
      endDrag();
    },

    onPointerCancel: endDrag,

    // Browsers ignore touch-action inside an SVG, and would scroll the page.
    onTouchStart: (event: TouchEvent): void => void (drag.current && event.preventDefault()),

    onKeyDown(event: KeyboardEvent): void {
      if (event.key === 'Escape') return endDrag();
      const by = ARROWS[event.key];
      if (!by && event.key !== 'Enter' && event.key !== ' ') return;
      const isUnderWay = keyed.current?.place === selected.value && !showsTable();
      const held = isUnderWay ? keyed.current : rowOf(event);
      if (!held) return;
      event.preventDefault();
      const unit = (drawing.timeStep(held.operator) ?? 0) * (event.shiftKey ? 10 : 1);
      if (!by) selected.value = held.place;
      else if (event.key === 'ArrowUp' || event.key === 'ArrowDown') shift(held.place, by);
      else if (held.time === undefined || unit === 0) return;
      else
        moveTo(held.place, held.place, {
          axis: axisOf(held.operator),
          from: held.time,
          to: (held.time += by * unit),
        });
      keyed.current = selected.value ? { ...held, place: selected.value } : null;
    },
  };
  return { handlers, ghost };
}
