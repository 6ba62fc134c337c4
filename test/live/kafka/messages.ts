const START = Date.parse('2026-03-02T09:00Z');
const MINUTE = 60_000;
const USER_COUNT = 20;

const click = (user: string, minute: number) => ({
  key: user,
  value: JSON.stringify({ user, time: new Date(START + minute * MINUTE) }),
});

/**
 * The messages of some hours, in order of time. A user clicks every 7 minutes for a while, and then stays away for 45.
 * Each has another rhythm, so at any moment some sessions are open. Each hour also has a message that is cut off.
 */
export function messagesOf(fromHour: number, toHour: number) {
  const messages = [];
  for (let minute = fromHour * 60; minute < toHour * 60; minute++) {
    if (minute % 60 === 30) messages.push({ key: 'u0', value: '{"user": "u0", "ti' });
    for (let user = 0; user < USER_COUNT; user++) {
      const stay = 10 + 4 * user;
      const phase = (minute + 13 * user) % (stay + 45);
      if (phase < stay && phase % 7 === 0) messages.push(click(`u${user}`, minute));
    }
  }
  return messages;
}

/** Only a later click moves the watermark, and so ends the last sessions. */
export const NEXT_DAY = click('early-bird', 24 * 60);
