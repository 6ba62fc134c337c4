// A job whose key says what it should do.
import { transformWithState } from 'tws-tester';

const ACTS = {
  count: ({ count }) => (count.update((count.get() ?? 0) + 1), count.get()),
  order: ({ map, handle }) => [[...map.keys()], [...handle.listTimers()]],
  misfit: ({ count }) => count.update('seven'),
  print: () => console.log('[[],"done",[]]'),
  flood() {
    console.log('o'.repeat(1e6));
    process.stderr.write('e'.repeat(1e6));
    process.on('exit', () => console.log('at exit'));
  },
  hang() {
    console.log('hanging');
    for (;;);
  },
};

export default transformWithState({
  groupBy: 'k',
  timeMode: 'ProcessingTime',
  inputStructType: 'k string, n int',
  outputStructType: 'result string',
  processor: () => ({
    init(handle) {
      this.handle = handle;
      this.count = handle.getValueState('count', 'int');
      this.map = handle.getMapState('map', 'int', 'int');
    },
    *handleInputRows(key, rows) {
      if (key === 'large') {
        for (const entry of this.map.keys()) yield { result: String(this.map.updateValue(entry, 1)) };
        return;
      }
      yield { result: JSON.stringify(key in ACTS ? ACTS[key](this) : [...rows].length) };
    },
  }),
});
