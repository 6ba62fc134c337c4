import type { AnyType } from '../../schema/types/data-type.js';
import type { Dice } from '../dice.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import { allDrawn, drawnFields, fixed, mapDrawn, type Drawn } from './drawn.js';
import { isNumeric, numberStyle } from './number-styles.js';
import { valuesOf } from './values.js';
import { isText, wordStyle } from './word-styles.js';

/**
 * Chooses how the values of a column look throughout one stream, and returns what draws each. Streams that differ in
 * style reach more than those that mix all values evenly: a count of failures rises only while no success resets it.
 */
export type Style = (dice: Dice, isForLongRun?: boolean) => () => Drawn;

export interface ColumnContext {
  readonly dictionary: Dictionary;
  readonly nulls: boolean;
  readonly extremes: boolean;
}

export interface Column {
  readonly name: string;
  readonly type: AnyType;
}

export function styleOf(column: Column, isNullable: boolean, context: ColumnContext): Style {
  const arbitrary = valuesOf(column.type, context.nulls, context.extremes);
  const anyValue: Style = (dice) => () => dice.draw(arbitrary);
  const own = ownStyle(column, context) ?? fewOf(anyValue);
  return (dice, isForLongRun) => {
    const draw = (dice.chance(context.extremes ? 0.4 : 0.1) ? anyValue : own)(dice, isForLongRun);
    if (!context.nulls || !isNullable || dice.chance(0.5)) return draw;
    return () => (dice.chance(0.25) ? fixed(null) : draw());
  };
}

/** In most streams it keeps to a few values, so that they meet again. */
function fewOf(style: Style): Style {
  return (dice, isForLongRun) => {
    const draw = style(dice);
    if (dice.chance(0.4)) return draw;
    const few = Array.from({ length: isForLongRun ? 1 : dice.between(1, 4) }, draw);
    return () => dice.pick(few);
  };
}

function ownStyle({ name, type }: Column, context: ColumnContext): Style | undefined {
  if (isText(type)) return wordStyle({ name, type }, context.dictionary);
  if (isNumeric(type)) return numberStyle({ name, type }, context.dictionary);
  if (type.kind === 'struct') {
    const styles = type.fields.map((field) =>
      styleOf({ name: field.name, type: field.dataType }, field.nullable, context),
    );
    return (dice) => {
      const draws = styles.map((style) => style(dice));
      return () => drawnFields(type.fields.map((field, at) => [field.name, draws[at]!()]));
    };
  }
  // Collections of collections are left to the plain values, which keep their size down.
  if (type.depth > 2) return undefined;
  if (type.kind === 'array')
    return listsOf(styleOf({ name, type: type.elementType }, type.containsNull, context));
  if (type.kind !== 'map' || !isText(type.keyType)) return undefined;
  const keys = styleOf({ name, type: type.keyType }, false, context);
  const values = styleOf({ name, type: type.valueType }, type.valueContainsNull, context);
  const entries = listsOf((dice) => {
    const [key, value] = [keys(dice), values(dice)];
    return () => allDrawn([key(), value()]);
  });
  return (dice) => {
    const draw = entries(dice);
    return () => mapDrawn(draw(), (pairs) => new Map(pairs as [unknown, unknown][]));
  };
}

function listsOf(items: Style): Style {
  const listOf = (parts: Drawn[]): Drawn => ({
    value: allDrawn(parts).value,
    simpler: () => parts.map((_, at) => listOf(parts.toSpliced(at, 1))),
  });
  return (dice) => {
    const draw = items(dice);
    return () => listOf(Array.from({ length: dice.between(0, 3) }, draw));
  };
}
