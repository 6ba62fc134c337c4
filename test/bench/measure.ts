const ROUNDS = 15;

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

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
