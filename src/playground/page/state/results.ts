// Runs the scene whenever it changes.
import { batch, computed, signal } from '@preact/signals';
import type { Problem, Project } from '../../project.js';
import type { InputView, Outcome, Run, Scene } from '../../protocol.js';
import { noChanges } from './changes.js';
import { Runner, Stopped } from './runner.js';
import { isChanged, project, scene } from './scene.js';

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

/** What `run` is compared with: the same without the mistake, or else the project as it was given. */
export const runBefore = signal<Run | undefined>(undefined);

export const isBusy = computed(() => answered.value !== scene.value);
export const isOutdated = computed(() => run.value !== undefined && run.value !== outcome.value?.run);

export function problemOf(error: unknown, seconds = PATIENCE_MS / 1000): Problem {
  if (!(error instanceof Stopped)) return { title: 'The playground failed', message: String(error) };
  return {
    title: `The job was stopped ${error.doing}`,
    message: `It had not returned after ${seconds} seconds. Look for an endless loop.`,
  };
}

let hasGoodRun = false;
let timer: number | undefined;

function show(next: Outcome, asked: Scene): void {
  outcome.value = next;
  input.value = next.input ?? input.value;
  if (next.run && (!next.problem || !hasGoodRun)) [run.value, sceneOfRun.value] = [next.run, asked];
  hasGoodRun ||= !next.problem;
  clearTimeout(timer);
  if (next.problem && hasGoodRun) timer = setTimeout(() => (problem.value = next.problem), TYPING_PAUSE_MS);
  else problem.value = next.problem;
}

/** Until one works again, a run that fails is shown as far as it came. */
export function showFailedRuns(): void {
  hasGoodRun = false;
  if (outcome.value && !isBusy.value) batch(() => show(outcome.value!, scene.value));
}

export function startRunning(): void {
  const runner = new Runner();
  const id = computed(() => project.value.id);
  let isRunning = false;
  const ask = (asked: Scene): Promise<Outcome> =>
    runner
      .call('run', asked, PATIENCE_MS)
      .catch((error: unknown) => ({ problem: problemOf(error), notes: [] }));

  let given: { project: Project; outcome: Outcome } | undefined;
  const askBefore = async (asked: Scene, now: Outcome, hasChanges: boolean): Promise<Outcome | undefined> => {
    const { project } = asked;
    if (asked.entry !== project.entry) return ask({ ...asked, entry: project.entry });
    if (!hasChanges) return void (given = { project, outcome: now });
    if (given?.project === project) return given.outcome;
    const outcome = await ask({ project, entry: project.entry, ...noChanges(project) });
    // One that failed may only have been cut short by the next edit.
    if (!outcome.problem) given = { project, outcome };
    return outcome;
  };

  const catchUp = async (): Promise<void> => {
    isRunning = true;
    while (isBusy.peek()) {
      const [asked, hasChanges] = [scene.peek(), isChanged.peek()];
      const next = await ask(asked);
      const before = next.problem ? undefined : await askBefore(asked, next, hasChanges);
      batch(() => {
        answered.value = asked;
        if (asked !== scene.peek() && (next.problem || asked.project.id !== id.peek())) return;
        if (!next.problem) runBefore.value = before?.problem ? undefined : before?.run;
        show(next, asked);
      });
    }
    isRunning = false;
  };

  id.subscribe(() => {
    outcome.value = run.value = runBefore.value = input.value = problem.value = undefined;
    hasGoodRun = false;
  });
  scene.subscribe(() => {
    clearTimeout(timer);
    if (isRunning) runner.hurry(PATIENCE_IF_OUTDATED_MS);
    else void catchUp();
  });
}
