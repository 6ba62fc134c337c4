import type { Axis, Picture, RowPlace } from '../model.js';

export interface View {
  /** In CSS pixels. */
  width: number;
  /** What to aim for, by setting the lines closer or wider. Text keeps its size, so a long run is taller. */
  height?: number;
  /** An earlier picture whose time axis to keep, so that it stays still while a row is dragged. */
  axisOf?: Picture;
  /** The id of the one operator to draw. By default all are drawn, one above another. */
  operator?: number;
  /** Labels from a panel's `keys`. By default, the first few. */
  keys?: readonly string[];
  /** The id of a batch to highlight and keep in view. */
  step?: number;
  /** What becomes of the batches after `step`. They are dimmed by default. */
  future?: 'dim' | 'hide';
  selected?: RowPlace;
}

export interface Spot {
  operator: number;
  batch: number;
  /** Undefined under the axis `'batches'`. */
  time?: number;
}

/** Its points are in the units of the SVG's viewBox. */
export interface Drawing {
  svg: string;
  width: number;
  height: number;
  /** What it shows, in sentences of plain text. */
  description: string[];
  /** The nearest batch, and a round time. Undefined if no operator is drawn. */
  locate(x: number, y: number): (Spot & { axis: Axis }) | undefined;
  pointOf(spot: Spot): { x: number; y: number } | undefined;
  /** A round number of milliseconds that moves a row by a few pixels. */
  timeStep(operator: number): number | undefined;
}
