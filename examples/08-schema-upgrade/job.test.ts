import { expect, test } from 'vitest';
import { StreamTester, type StreamTesterOptions } from 'tws-tester';
import 'tws-tester/vitest';
import v1 from './job-v1.js';
import v2 from './job.js';
import renamed from './mistake.js';

const entry = (cents: number | null) => ({ shop: 'shop-1', cents });

/** What the first version leaves behind, with two billion cents: close to the most that an int holds. */
function checkpointOfV1(options: StreamTesterOptions = { stateEncoding: 'avro' }) {
  const stream = new StreamTester(v1, options);
  stream.batch([entry(2_000_000_000)]);
  return JSON.stringify(stream.checkpoint());
}

test('the reason to upgrade: the first version cannot store the next large sale', () => {
  const stream = new StreamTester(v1, { checkpoint: checkpointOfV1() });

  expect(() => stream.batch([entry(500_000_000)])).toThrow('2500000000');
});

test('the second version finds the old total, and null in the field that is new', () => {
  const stream = new StreamTester(v2, { checkpoint: checkpointOfV1() });

  expect(stream).toHaveState('totals', 'shop-1', { cents: 2_000_000_000, refunds: null });
  expect(stream.batch([entry(500_000_000), entry(-300), entry(null)])).toEqual([
    { shop: 'shop-1', cents: 2_499_999_700, refunds: 1 },
  ]);
});

test('there is no way back, since a long cannot become an int again', () => {
  const stream = new StreamTester(v2, { checkpoint: checkpointOfV1() });
  stream.batch([entry(100)]);
  const checkpoint = stream.checkpoint();

  expect(() => new StreamTester(v1, { checkpoint })).toThrow('STATE_STORE_INVALID_VALUE_SCHEMA_EVOLUTION');
});

test("the encoding is settled at the first start, so asking for 'avro' at the upgrade is too late", () => {
  const checkpoint = checkpointOfV1({});

  expect(() => new StreamTester(v2, { checkpoint, stateEncoding: 'avro' })).toThrow(
    'STATE_STORE_VALUE_SCHEMA_NOT_COMPATIBLE',
  );
});

test('the usual mistake: renaming a field passes every test from empty state, and loses every total', () => {
  const fresh = new StreamTester(renamed, { stateEncoding: 'avro' });
  fresh.batch([entry(2_000_000_000)]);
  expect(fresh.batch([entry(100)])).toMatchObject([{ cents: 2_000_000_100 }]);

  // To Avro, one field was removed and another added. Both are allowed, so nothing complains.
  const upgraded = new StreamTester(renamed, { checkpoint: checkpointOfV1() });
  expect(upgraded.batch([entry(100)])).toMatchObject([{ cents: 100 }]);
});
