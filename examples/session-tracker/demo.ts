import { showString, TwsTester } from 'tws-tester';
import { clickLog } from './click-log.js';
import { SessionTracker, type OpenSession } from './session-tracker.js';

const tester = new TwsTester(new SessionTracker(), { timeMode: 'ProcessingTime' });
const users = [...new Set(clickLog.map(({ user }) => user))];

function show(title: string, rows: object[]): void {
  console.log(rows.length > 0 ? `${title}:\n${showString(rows)}` : `${title}: none\n`);
}

function moveClock(time: string): void {
  console.log(`=== The clock moves to ${time.slice(11, 16)} ===\n`);
  show('Sessions closed by timers', tester.setProcessingTime(time));
}

function showState(): void {
  const rows = users.flatMap((user) => {
    const session = tester.peekValueState<OpenSession>('session', user);
    return session
      ? tester.peekTimers(user).map((timer) => ({ user, ...session, timer: new Date(timer) }))
      : [];
  });
  show('State and timers', rows);
}

console.log('SessionTracker closes a session after 30 minutes without a click.\n');
for (const { time, user, pages } of clickLog) {
  moveClock(time);
  const clicks = pages.map((page) => ({ user, page }));
  show('Rows in', clicks);
  tester.test(user, clicks);
  showState();
}
moveClock('2026-03-02T10:30:00Z');
showState();
console.log('The processor and its tests are in examples/session-tracker.');
