// eslint-disable-next-line @typescript-eslint/no-require-imports, no-undef
const { TwsTester } = require('tws-tester');

const tester = new TwsTester({
  init(handle) {
    this.totals = handle.getValueState('totals', 'count long, sum double');
  },
  *handleInputRows(key, rows) {
    this.totals.update({ count: [...rows].length, sum: 0.5 });
    yield this.totals.get();
  },
});
if (tester.test('a', [{}])[0].count !== 1) throw new Error('The first test failed.');
