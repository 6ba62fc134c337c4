/** V8 makes a long slice point into its whole chunk, which would live as long as state holds the string. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
