// Runs under Vitest and Jest, with their globals. It leaves what it found in found.json.
import { writeFileSync } from 'node:fs';
import { checkJob, type CheckFailure } from 'tws-tester/fast-check';
import { bell, door } from './door';

test('both jobs fail their checks', () => {
  const found = [door, bell].map((job) => {
    try {
      checkJob(job, { seed: 1 });
    } catch (error) {
      const { message, batches, report } = error as CheckFailure;
      return { line: /door\.ts:\d+/.exec(message)?.[0], rows: batches.flatMap(({ rows }) => rows), report };
    }
  });
  expect(found).not.toContain(undefined);
  writeFileSync('found.json', JSON.stringify(found));
}, 120_000);
