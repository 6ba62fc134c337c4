// What the page and its worker say to each other.
import type { Picture } from '../inspect/picture/model.js';
import type { JobProperty } from '../properties/fast-check.js';
import type { InputFile, Problem, Project } from './project.js';
import type { Table } from './table/table.js';

/** When batches without rows run: as with `run`, as with `run --backlog`, or only where the table has them. */
export type Pace = 'spark' | 'backlog' | 'exact';

/** A project as the user has changed it. */
export interface Scene {
  readonly project: Project;
  readonly entry: string;
  readonly edits: Readonly<Record<string, string>>;
  /** Until it is edited, the rows are read from the project's inputs. */
  readonly table: Table | undefined;
  readonly pace: Pace;
  readonly drain: boolean;
}

export interface SourceView {
  readonly name: string;
  readonly columns: readonly { readonly name: string; readonly type: string }[];
  readonly timeColumn: string | undefined;
}

export interface InputView {
  readonly table: Table;
  readonly sources: readonly SourceView[];
  readonly usesProcessingTime: boolean;
}

/** All that one key of one operator holds, as text. */
export interface KeyState {
  readonly operator: number;
  /** Two long keys can have one label. */
  readonly id: string;
  readonly key: string;
  readonly window?: string;
  /** A label, such as `open[0]`, and its value. */
  readonly entries: readonly (readonly [string, string])[];
  readonly timers: readonly string[];
  /** Those that fired in this batch. */
  readonly fired: readonly string[];
}

export interface BatchView {
  readonly id: number;
  /** Its place in the table, or for one that the table lacks, the place of the next that it has. */
  readonly tableBatch: number;
  readonly cause: 'table' | 'watermark' | 'timer' | 'drain';
  readonly processingTime: number;
  readonly clocks: { readonly processingTime: string; readonly watermark: string; readonly next: string };
  readonly rowCount: number;
  readonly lateCount: number;
  readonly output: { readonly columns: string[]; readonly rows: string[][]; readonly count: number };
  /** Only the keys that it touched. */
  readonly keys: readonly KeyState[];
  readonly explanation: readonly string[];
  readonly printed: readonly string[];
}

export interface Run extends InputView {
  readonly picture: Picture;
  readonly batches: readonly BatchView[];
  /** What a checkpoint brought along. */
  readonly keysAtStart: readonly KeyState[];
  /** By operator id. Empty text where there is only one. */
  readonly operators: readonly string[];
  /** In ms, for each of the query's watermarks. */
  readonly delays: readonly number[];
  /** The same run as the statements of a test. */
  readonly test: { readonly statements: string[]; readonly hasOwnTester: boolean };
}

export interface Outcome {
  /** Absent if the job did not load, or its files could not be read. */
  readonly input?: InputView;
  /** With a problem, as far as it came. */
  readonly run?: Run;
  readonly problem?: Problem;
  readonly notes: readonly string[];
  /** Of a lesson's task: what is still missing, or true. */
  readonly verdict?: string | true;
}

export interface Calls {
  run(scene: Scene): Outcome;
  read(request: { scene: Scene; inputs: InputFile[] }): { table?: Table; problem?: Problem; notes: string[] };
  findBug(request: { scene: Scene; also: JobProperty[] }): {
    checked: string[];
    /** `warnings` name the parts of the job that no stream reached. */
    passed?: { streams: number; warnings: string[] };
    found?: { report: string; table: Table };
    problem?: Problem;
  };
}

export type Request = {
  [Name in keyof Calls]: { name: Name; argument: Parameters<Calls[Name]>[0] };
}[keyof Calls];

/** `doing` is a sign of life. It continues "The job was stopped ...". */
export type Reply = { readonly doing: string } | { readonly result: unknown } | { readonly failure: string };
