import { describe, expect, test } from 'vitest';
import { StreamTester, TwsError } from 'tws-tester';
import 'tws-tester/vitest';
import { harness, jobOf } from '../../support/harness.js';

function failureOf(assertion) {
  try {
    assertion();
  } catch (error) {
    return error.message;
  }
  throw new Error('The assertion passed.');
}

function start() {
  const declare = (handle) => [
    handle.getValueState('v', 'n int'),
    handle.getListState('l', 'int'),
    handle.getMapState('m', 'string', 'int'),
  ];
  const { tester, run } = harness(declare, { timeMode: 'ProcessingTime' });
  run(
    'a',
    ([v, l, m], handle) =>
      void [
        v.update({ n: 1 }),
        l.put([1, 2]),
        m.updateValue('x', 1),
        handle.registerTimer(20),
        handle.registerTimer(10),
      ],
  );
  run('other', (_, handle) => handle.registerTimer(77));
  return tester;
}

describe('toEqualRows', () => {
  test('ignores order, and counts duplicates', () => {
    expect([{ a: 1, b: 2 }, { a: 3 }, { a: 3 }]).toEqualRows([{ a: 3 }, { b: 2, a: 1 }, { a: 3 }]);
    expect([{ a: 1 }, { a: 1 }, { a: 2 }]).not.toEqualRows([{ a: 1 }, { a: 2 }, { a: 2 }]);
    expect([{ a: 1 }]).not.toEqualRows([]);
    expect([{ a: new Set([1]) }]).not.toEqualRows([{ a: [1] }]);
  });

  test('finds a pairing where the first that fits would not do', () => {
    expect([
      { a: 1, b: 1 },
      { a: 2, b: 1 },
    ]).toEqualRows([{ a: expect.any(Number), b: 1 }, expect.objectContaining({ a: 1 })]);
  });

  test('copes with many rows', () => {
    const rows = Array.from({ length: 20_000 }, (_, n) => ({ n }));
    expect(rows).toEqualRows(rows.toReversed());
    expect(failureOf(() => expect(rows).toEqualRows(rows.map(({ n }) => ({ n: n + 0.5 }))))).toContain(
      '20000 missing, 20000 extra',
    );
  });

  test('shows the missing and the extra rows as tables that tell types apart', () => {
    expect(failureOf(() => expect([{ n: 1 }, { n: '2' }]).toEqualRows([{ n: 1 }, { n: 2 }]))).toBe(
      [
        'The rows differ: 1 missing, 1 extra.',
        '',
        'Missing:',
        '+---+',
        '|n  |',
        '+---+',
        '|2  |',
        '+---+',
        '',
        'Extra:',
        '+---+',
        '|n  |',
        '+---+',
        "|'2'|",
        '+---+',
      ].join('\n'),
    );
  });

  test('explains from the tester that the rows came from', () => {
    const stream = new StreamTester(
      jobOf(undefined, { timeMode: 'EventTime', watermark: { column: 'ts', delay: 0 } }),
    );
    for (const output of [stream.batch([{ k: 'a', ts: 0 }]), stream.output]) {
      expect(failureOf(() => expect(output).toEqualRows([{ k: 'a' }]))).toMatch(
        /Explanation:\n.*as late[^]*Timeline:\n.*dropped as late/,
      );
    }
  });
});

describe('toHaveState', () => {
  test('takes each kind of variable, absence, and any value', () => {
    const tester = start();
    expect(tester).toHaveState('v', 'a', { n: 1 });
    expect(tester).toHaveState('l', 'a', [1, 2]);
    expect(tester).not.toHaveState('l', 'a', [2, 1]);
    for (const map of [new Map([['x', 1]]), [['x', 1]], { x: 1 }, expect.any(Map)])
      expect(tester).toHaveState('m', 'a', map);
    expect(tester).not.toHaveState('m', 'a', { x: 2 });
    for (const name of ['v', 'l', 'm']) {
      expect(tester).toHaveState(name, 'a');
      expect(tester).not.toHaveState(name, 'b');
      expect(tester).toHaveState(name, 'b', undefined);
      expect(tester).not.toHaveState(name, 'a', undefined);
    }
  });

  test('fails with what bears on that key alone', () => {
    const message = failureOf(() => expect(start()).toHaveState('v', 'a', { n: 2 }));
    expect(message).toMatch(
      /^Expected state 'v' of key 'a' to be { n: 2 }, but it is { n: 1 }\.[^]*v none -> { n: 1 }/,
    );
    expect(message).not.toContain('other');
    expect(failureOf(() => expect(start()).not.toHaveState('v', 'a'))).toContain(
      'not to exist, but it is { n: 1 }',
    );
  });
});

test('toHaveTimers takes times in any order and form', () => {
  expect(start()).toHaveTimers('a', [new Date(20), 10]);
  expect(start()).toHaveTimers('b', []);
  expect(failureOf(() => expect(start()).toHaveTimers('a', [10]))).toMatch(
    /to be \[10\], but they are \[10, 20\][^]*advanceProcessingTime\(20\)/,
  );
});

test('toBeDrained names the key and the variable', () => {
  const tester = start();
  expect(failureOf(() => expect(tester).toBeDrained())).toMatch(
    /state 'v' of key 'a'[^]*timers of keys 'a', 'other'/,
  );
  tester.setProcessingTime(100);
  for (const name of ['l', 'm']) tester.deleteState(name, 'a');
  expect(failureOf(() => expect(tester).toBeDrained())).toContain("will ever clear state 'v' of key 'a'");
  tester.deleteState('v', 'a');
  expect(tester).toBeDrained();
});

test.each([
  ['toHaveState', start(), 'w', 'a', 1],
  ['toHaveState', [], 'v', 'a', 1],
  ['toHaveTimers', start(), 'a', 10],
  ['toHaveTimers', start(), undefined, []],
  ['toBeDrained', undefined],
  ['toEqualRows', { n: [1] }, []],
  ['toEqualRows', [], { n: 1 }],
])('a misuse of %s throws, under .not too', (matcher, subject, ...args) => {
  expect(() => expect(subject)[matcher](...args)).toThrow(TwsError);
  expect(() => expect(subject).not[matcher](...args)).toThrow(TwsError);
});
