import { fromKeyId } from '../../schema/keys/keys.js';
import { toSource } from '../../schema/show/to-source.js';
import { fixed, overlaid } from '../streams/drawn.js';
import { NO_MOVE, type RowPlan, type StreamPlan } from '../streams/plan.js';
import type { PlannedStream } from '../streams/planned-row.js';
import { fitsText, isText } from '../streams/word-styles.js';
import type { Workshop } from './drafter.js';
import type { Feat } from './novelty.js';

const MOST_WORDS = 8;
const MOST_ROWS = 16;

/**
 * For each new state that a key came to: the stream up to there with one row more, for each word that the job may
 * take next. Chance alone is slow to walk a state machine.
 */
export function followersOf(
  workshop: Workshop,
  plan: StreamPlan,
  stream: PlannedStream,
  feats: readonly Feat[],
): StreamPlan[] {
  const states = feats.filter(({ isState }) => isState);
  return [...new Map(states.map((feat) => [feat.firstBatch, feat])).values()].flatMap(
    ({ firstBatch, firstKey }) => {
      const batches = plan.batches.slice(0, firstBatch + 1);
      const rows = batches.flatMap((batch) => batch.rows);
      if (rows.length === 0 || rows.length > MOST_ROWS) return [];
      const key = toSource([fromKeyId(firstKey)].flat());
      // After a step that changes the key none has it, and -1 gives the last row.
      const own = stream
        .flatMap((batch) => batch.rows)
        .slice(0, rows.length)
        .findLastIndex(({ keyText }) => keyText === key);
      return withEachWord(workshop, { ...plan, batches }, rows.at(own)!);
    },
  );
}

function withEachWord({ dice, dictionary }: Workshop, plan: StreamPlan, last: RowPlan): StreamPlan[] {
  const { batches } = plan;
  const lastBatch = batches.at(-1)!;
  const { source, fields } = last.made;
  const columns = source.openColumns.filter(
    ({ name }) => !source.layout.keyColumns.includes(name) && dictionary.words('compared', name).length > 0,
  );
  if (columns.length === 0) return [];
  const { name, type } = dice.pick(columns);
  const words = new Set([
    ...dice.some(dictionary.words('compared', name), MOST_WORDS),
    ...(source.given.samples.length > 0 ? [] : dice.some(dictionary.words('mentioned'), MOST_WORDS)),
  ]);
  const isInOwnBatch = dice.chance(0.5);
  return [...words]
    .slice(0, MOST_WORDS)
    .filter((word) => isText(type) && fitsText(type, word))
    .map((word) => {
      const row = {
        ...last,
        made: { source, fields: overlaid(source.again(dice, fields), fixed({ [name]: word })) },
      };
      return {
        ...plan,
        batches: isInOwnBatch
          ? [...batches, { rows: [row], clock: NO_MOVE }]
          : batches.with(-1, { ...lastBatch, rows: [...lastBatch.rows, row] }),
      };
    });
}
