/** A made-up morning on a small site. */
export const clickLog = [
  { time: '2026-03-02T09:00:00Z', user: 'ada', pages: ['/', '/docs'] },
  { time: '2026-03-02T09:10:00Z', user: 'bo', pages: ['/pricing'] },
  { time: '2026-03-02T09:25:00Z', user: 'ada', pages: ['/docs/timers'] },
  { time: '2026-03-02T09:45:00Z', user: 'bo', pages: ['/pricing', '/sign-up'] },
];
