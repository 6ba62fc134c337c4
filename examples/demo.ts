import { showString, StreamTester } from 'tws-tester';
import job from './03-sessions/job.js';

const click = (user: string, page: string, time: string) => ({
  user,
  page,
  time: new Date(`2026-03-02T${time}Z`),
});
const steps = [
  {
    title: 'Two users arrive',
    clicks: [click('u1', '/', '09:00'), click('u2', '/pricing', '09:10'), click('u1', '/docs', '09:25')],
  },
  {
    title: 'One click is out of order but in time, and one is too late',
    clicks: [click('u1', '/docs/timers', '09:20'), click('u2', '/', '09:05')],
  },
  {
    title: "A third user's click moves the watermark past both sessions",
    clicks: [click('u3', '/', '10:30')],
  },
];

const stream = new StreamTester(job);
console.log('A session closes after 30 minutes without a click. The watermark trails the clicks by 10.\n');
for (const { title, clicks } of steps) {
  console.log(`=== ${title} ===\n\n${showString(clicks)}`);
  const closed = stream.process(clicks);
  console.log(`The watermark is at ${new Date(stream.watermark).toISOString().slice(11, 16)}.`);
  console.log(closed.length > 0 ? `Sessions closed:\n${showString(closed)}` : 'No session has closed.\n');
}
console.log(`=== What explain() says now ===\n\n${stream.explain()}\n`);
console.log('This job and its tests are in examples/03-sessions. The course starts at examples/README.md.');
