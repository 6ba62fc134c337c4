import { InputError } from '../../ingest/input.js';
import { exportedJob } from '../../job/exported-job.js';
import type { Job } from '../../job/job.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import type { StreamTester, StreamTesterOptions } from '../../testers/stream-tester.js';
import type { Problem } from '../project.js';
import type { Scene } from '../protocol.js';
import { Modules } from './modules.js';
import { Printed } from './printed.js';
import { Stop } from './stop.js';

export type StartTester = (job: Job, options: StreamTesterOptions) => StreamTester;

// The engine checks what a handler gave after the handler has left the stack. Then the option behind the rule is shown.
const OPTION_OF_ERROR: [RegExp, RegExp][] = [
  [/OLDER_THAN_WATERMARK/, /\beventTimeColumnName\b/],
  [/output|emitted/i, /\boutputStructType\b/],
  [/timeMode/, /\btimeMode\b/],
  [/./, /^export default\b/],
];

/** One request of the page: the user's modules, what they print, and what goes wrong in them. */
export class Session {
  readonly printed = new Printed();
  readonly notes: string[] = [];
  readonly modules: Modules;
  private stage = '';

  constructor(
    readonly scene: Scene,
    private readonly showLife: (doing: string) => void,
  ) {
    this.modules = new Modules(scene.project, scene.edits, this.printed.console);
  }

  /** `stage` continues "The job failed ...". */
  enter(stage: string): void {
    this.showLife((this.stage = stage));
  }

  loadJob(): { job: Job; startTester: StartTester | undefined } {
    const { entry, project } = this.scene;
    if (project.problem) throw new Stop(project.problem);
    this.enter(`while ${entry} was loading`);
    const exports = this.modules.load(entry);
    const job = exportedJob(exports, entry);
    if (typeof job === 'string') throw new Stop({ title: 'There is no job', message: job });
    return { job, startTester: exports.startTester as StartTester | undefined };
  }

  problemOf(error: unknown): Problem {
    if (error instanceof Stop) return error.problem;
    if (error instanceof InputError) return { title: 'The rows cannot be read', message: error.message };
    const title = `The job failed ${this.stage}`;
    if (!(error instanceof Error)) return { title, message: `It threw ${showValue(error)}.` };

    const { modules } = this;
    const isOurs = error instanceof TwsError;
    const options = isOurs ? OPTION_OF_ERROR.filter(([about]) => about.test(error.message)) : [];
    const place =
      modules.placeIn(error.stack ?? '') ?? options.map(([, line]) => modules.placeOf(line)).find(Boolean);
    const hint = /^(process|Buffer|__dirname|__filename) is not defined/.test(error.message)
      ? '. That belongs to Node, and the playground runs the job in a browser.'
      : '';
    return { title, message: (isOurs ? error.message : String(error)) + hint, place };
  }
}
