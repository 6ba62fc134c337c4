import { expect, test } from 'vitest';
import { StreamTester, type Infer } from 'tws-tester';
import { SqlSession } from 'tws-tester/sql';
import 'tws-tester/vitest';
import job, { type CLICK } from './job.js';
import byDelivery from './mistake.js';

const at = (time: string) => new Date(`2026-03-02T${time}Z`);
const click = (id: string, cents: number | null, time: string) => ({
  campaign: 'shoes',
  id,
  delivery: `${id}/1`,
  cents,
  time: at(time),
});
const again = (original: Infer<typeof CLICK>) => ({ ...original, delivery: `${original.id}/2` });
const bill = (hour: string, cents: number) => ({ campaign: 'shoes', hour: at(hour), cents });
/** A click without a price is not charged, but it moves the watermark, to ten minutes before its time. */
const tick = (time: string) => click('tick', null, time);

const c1 = click('c1', 30, '09:05');
const c2 = click('c2', 25, '09:08');

test('a click is charged once, whether it is repeated in its own batch or in a later one', () => {
  const stream = new StreamTester(job);
  stream.process([c1, again(c1), c2]);
  stream.process([again(c2)]);

  expect(stream.process([tick('10:10')])).toEqual([bill('09:00', 30 + 25)]);
});

test('a click is billed in the hour in which it was made, and the stroke of ten opens a new one', () => {
  const stream = new StreamTester(job);
  stream.process([click('c4', 7, '10:00')]);
  stream.process([click('c3', 40, '09:59:59.999')]);

  expect(stream.process([tick('10:10')])).toEqual([bill('09:00', 40)]);
  expect(stream).toHaveState('charged', 'shoes', { c4: at('10:00') });
  expect(stream.process([tick('11:10')])).toEqual([bill('10:00', 7)]);
});

test('ids can be forgotten with their bill, because a repeat after that is late', () => {
  const stream = new StreamTester(job);
  stream.process([c1, tick('10:10')]);
  expect(stream).toBeDrained();

  stream.process([again(c1), tick('12:00')]);
  expect(stream.output).toEqual([bill('09:00', 30)]);
  expect(stream.explain()).toContain("dropped 1 row of key 'shoes' as late");
});

test('SQL over the state finds the skew: one campaign fills its partition, however many there are', async () => {
  const clicksOf = (campaign: string, count: number) =>
    Array.from({ length: count }, (_, n) => ({ ...click(`${campaign}-${n}`, 1, '09:05'), campaign }));
  const rows = [...clicksOf('shoes', 90), ...clicksOf('hats', 6), ...clicksOf('socks', 4)];
  const session = new SqlSession();

  for (const partitions of [4, 200]) {
    const stream = new StreamTester(job, { partitions });
    stream.process(rows);
    session.createOrReplaceTempView('charged', stream.readState({ stateVarName: 'charged' }));

    const [fullest] = await session.sql(`
      select partition_id, count(*) / (select count(*) from charged) as share, mode(key.campaign) as campaign
      from charged group by partition_id order by share desc`);
    expect(fullest?.campaign).toBe('shoes');
    expect(fullest?.share).toBeGreaterThanOrEqual(0.9);
  }
  session.close();
});

test('the usual mistake: telling clicks apart by their delivery, and how the state reader shows it', () => {
  const stream = new StreamTester(byDelivery);
  for (const row of [c1, c2, again(c1), tick('10:10')]) stream.batch([row]);

  // Two clicks were made, for 55 cents. The bill is wrong, and the state behind it is gone.
  expect(stream.batch()).toEqual([bill('09:00', 85)]);
  expect(stream.readState({ stateVarName: 'owed' })).toEqual([]);

  // When did it go wrong? The change feed has every write: the total was right until batch 2.
  expect(
    stream.readState({ stateVarName: 'owed', readChangeFeed: true, changeStartBatchId: 0 }),
  ).toMatchObject([
    { batch_id: 0, user_map_value: { value: 30 } },
    { batch_id: 1, user_map_value: { value: 55 } },
    { batch_id: 2, user_map_value: { value: 85 } },
    { batch_id: 4, change_type: 'delete' },
  ]);

  // Why? As batch 2 left it, the state has the click of 09:05 under two names.
  expect(stream.readState({ stateVarName: 'charged', batchId: 2 })).toMatchObject([
    { user_map_key: { value: 'c1/1' }, user_map_value: { value: at('09:05') } },
    { user_map_key: { value: 'c1/2' }, user_map_value: { value: at('09:05') } },
    { user_map_key: { value: 'c2/1' }, user_map_value: { value: at('09:08') } },
  ]);
});
