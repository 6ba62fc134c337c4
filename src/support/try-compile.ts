/** A function from text, in which names may stand only as JSON strings. Undefined where a page's policy forbids that. */
export function tryCompile<Compiled>(parameters: readonly string[], body: string): Compiled | undefined {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    return new Function(...parameters, body) as Compiled;
  } catch (error) {
    if ((error as Error).name === 'EvalError') return undefined;
    throw error;
  }
}
