import { StatefulProcessor } from 'tws-tester';
import type { ListState, StatefulProcessorHandle } from 'tws-tester';

export type Score = { player: string; points: number };
export type Ranking = Score & { game: string; rank: number };

/** The best `k` scores of each game. */
export class TopK extends StatefulProcessor<string, Score, Ranking> {
  private best!: ListState<Score>;

  constructor(private readonly k: number) {
    super();
  }

  init(handle: StatefulProcessorHandle) {
    this.best = handle.getListState('best', 'player string, points int');
  }

  handleInputRows(game: string, scores: Iterable<Score>) {
    // Ties go by name, because Spark promises no order of rows within a key.
    const best = [...this.best.get(), ...scores]
      .sort((a, b) => b.points - a.points || (a.player < b.player ? -1 : 1))
      .slice(0, this.k)
      .map(({ player, points }) => ({ player, points }));
    // Spark refuses to store an empty list.
    if (best.length > 0) this.best.put(best);
    return best.map((score, index) => ({ game, rank: index + 1, ...score }));
  }
}
