export const ROUNDS = 15;

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Median microseconds a step, for each of the steps. Their rounds alternate, so that they share any noise. */
export function timeSteps(steps: (() => unknown)[], callsPerRound: number): number[] {
  const samples = steps.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    steps.forEach((step, index) => {
      const start = performance.now();
      for (let call = 0; call < callsPerRound; call++) step();
      samples[index].push(((performance.now() - start) * 1000) / callsPerRound);
    });
  }
  return samples.map(median);
}

const KEYS = Array.from({ length: 10_000 }, (_, index) => `key-${index}`);
const ROWS = [{ amount: 5.5, page: '/docs' }];

/** A step that calls `tester.test` with one row, for each of 10,000 keys in turn. */
export function callsOn(tester) {
  let calls = 0;
  return () => tester.test(KEYS[calls++ % KEYS.length], ROWS);
}

export function report(name: string, figure: number, detail: string): void {
  const text = figure.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  console.log(`${text.padStart(8)}  ${name} (${detail})`);
}
