// npm run kafka, as a user runs it.
import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../package/project.js';
import { descendantsOf, Program, stillRunning } from '../processes.js';
import { messagesOf } from './messages.js';

/** Starts the command, and notes each process that appears under it. */
function start() {
  const command = new Program('npm run kafka', ['npm', 'run', 'kafka'], { cwd: ROOT });
  const seen = new Set<number>();
  const watch = setInterval(() => descendantsOf(command.pid).forEach((pid) => seen.add(pid)), 500);
  onTestFinished(() => (clearInterval(watch), command.stop()));
  const expectNothingLeft = () => {
    expect(seen.size).toBeGreaterThan(3);
    expect(stillRunning(seen)).toEqual([]);
    expect(existsSync(/removing (.*)\.\.\./.exec(command.output)[1])).toBe(false);
  };
  return { command, expectNothingLeft };
}

test('each click is in one session after a kill and a restart, and nothing is left behind', async () => {
  const { command, expectNothingLeft } = start();
  const clicks = messagesOf(0, 6).filter(({ value }) => value.endsWith('}'));
  expect(await command.finish()).toMatch(new RegExp(`Nothing was lost: .* with ${clicks.length} clicks`));
  expectNothingLeft();
}, 900_000);

test('Ctrl-C leaves nothing behind', async () => {
  const { command, expectNothingLeft } = start();
  await command.until('start the broker', () => command.output.includes('Sending'));
  await command.stop('SIGINT');
  await command.until('end', () => command.hasEnded);
  expect(command.log).toContain('Interrupted.');
  expectNothingLeft();
});
