import { invalidArgument } from '../../support/arguments.js';
import { TwsError } from '../../support/tws-error.js';
import { toDurationMs, type DurationLike } from '../../time/duration.js';
import { expandIntervalLiteral } from '../../time/interval-literal.js';
import { checkTimeColumn } from '../column-type.js';
import type { PlanNode, WatermarkNode } from '../plan.js';

/** `method` is `withWatermark`, or the short form's option `watermark`. */
export function watermarkNode(
  method: string,
  input: PlanNode,
  column: string,
  delay: DurationLike,
): WatermarkNode {
  const { type, hasWindow } = input.shape;
  checkTimeColumn(`${method}.column`, column, type);
  const delayMs = toIntervalMs(`${method}.delay`, delay);
  if (delayMs < 0) throw invalidArgument(`${method}.delay`, 'zero or more', delay);
  const shape = { type, hasWindow, eventTimes: [{ column, delayMs }] };
  return {
    kind: 'watermark',
    method,
    inputs: [input],
    shape,
    keptColumns: 'all',
    readColumns: [column],
    column,
    delayMs,
  };
}

/** A duration, which may also be an SQL literal. */
export function toIntervalMs(what: string, length: DurationLike): number {
  if (typeof length !== 'string') return toDurationMs(what, length);
  try {
    return toDurationMs(what, expandIntervalLiteral(what, length));
  } catch (error) {
    // Here Spark has one condition for every way in which the text can be wrong.
    throw new TwsError('CANNOT_PARSE_INTERVAL', (error as TwsError).message.replace(/^\S+ /, ''));
  }
}
