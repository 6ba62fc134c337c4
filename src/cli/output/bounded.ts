const MAX_MESSAGE_LENGTH = 10_000;

/** A message of bounded length. Its end stays, since that says what to do. */
export function bounded(message: string): string {
  const excess = message.length - MAX_MESSAGE_LENGTH;
  if (excess <= 0) return message;
  const half = MAX_MESSAGE_LENGTH / 2;
  return `${message.slice(0, half)} [${excess} characters left out] ${message.slice(-half)}`;
}
