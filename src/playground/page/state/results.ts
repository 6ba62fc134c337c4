// Runs the scene whenever it changes.
import { batch, computed, effect, signal } from '@preact/signals';
import type { Problem } from '../../project.js';
import type { InputView, Outcome, Run, Scene } from '../../protocol.js';
import { Runner, Stopped } from './runner.js';
import { project, scene } from './scene.js';

export const PATIENCE_MS = 3000;
const PATIENCE_IF_OUTDATED_MS = 400;
// Half-typed code is mostly broken, and a message that comes and goes at each key only distracts.
const TYPING_PAUSE_MS = 350;

export const outcome = signal<Outcome | undefined>(undefined);
/** The last good run. Only if there has been none, one that failed halfway. */
export const run = signal<Run | undefined>(undefined);
export const sceneOfRun = signal<Scene | undefined>(undefined);
/** The last that could be read. */
export const input = signal<InputView | undefined>(undefined);
export const problem = signal<Problem | undefined>(undefined);
const answered = signal<Scene | undefined>(undefined);

export const isBusy = computed(() => answered.value !== scene.value);
export const isOutdated = computed(() => run.value !== undefined && run.value !== outcome.value?.run);

export function problemOf(error: unknown, seconds = PATIENCE_MS / 1000): Problem {
  if (!(error instanceof Stopped)) return { title: 'The playground failed', message: String(error) };
  return {
    title: `The job was stopped ${error.doing}`,
    message: `It had not returned after ${seconds} seconds. Look for an endless loop.`,
  };
}

export function startRunning(): void {
  const runner = new Runner();
  let [isRunning, hasGoodRun] = [false, false];
  let timer: number | undefined;

  const show = (next: Outcome, asked: Scene): void => {
    outcome.value = next;
    input.value = next.input ?? input.value;
    if (next.run && (!next.problem || !hasGoodRun)) [run.value, sceneOfRun.value] = [next.run, asked];
    hasGoodRun ||= !next.problem;
    if (next.problem && hasGoodRun) timer = setTimeout(() => (problem.value = next.problem), TYPING_PAUSE_MS);
    else problem.value = next.problem;
  };

  const catchUp = async (): Promise<void> => {
    isRunning = true;
    while (isBusy.peek()) {
      const asked = scene.peek();
      const next = await runner
        .call('run', asked, PATIENCE_MS)
        .catch((error: unknown): Outcome => ({ problem: problemOf(error), notes: [] }));
      const isCurrent = asked === scene.peek();
      batch(() => {
        answered.value = asked;
        if (isCurrent || (!next.problem && asked.project.id === id.peek())) show(next, asked);
      });
    }
    isRunning = false;
  };

  const id = computed(() => project.value.id);
  id.subscribe(() => {
    outcome.value = run.value = input.value = problem.value = undefined;
    hasGoodRun = false;
  });
  effect(() => {
    void scene.value;
    clearTimeout(timer);
    if (isRunning) runner.hurry(PATIENCE_IF_OUTDATED_MS);
    else void catchUp();
  });
}
