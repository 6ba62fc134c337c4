// Without a schema. It emits every row that a key has had, so a row that is lost, changed or run twice shows.
import { inspect } from 'node:util';
import { transformWithState } from 'tws-tester';

export default transformWithState({
  groupBy: 'k',
  processor: () => ({
    init(handle) {
      this.seen = handle.getListState('seen', 'string');
    },
    *handleInputRows(k, rows) {
      for (const row of rows)
        this.seen.appendValue(inspect({ ...row }, { sorted: true, breakLength: Infinity }));
      yield { k, seen: [...this.seen.get()] };
    },
  }),
});
