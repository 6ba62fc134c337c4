// What the command hands to the page: plain JSON.
import type { ReadingOptions } from '../ingest/options.js';

/** Where the page stops, so that an edit stays quick and a handout small. */
export const LIMITS = { bytes: 300_000, rows: 2000, batches: 300 } as const;

/** One of the user's own source files. */
export interface SourceFile {
  readonly text: string;
  /** Where its imports lead: to another file, or to a member of the project's `packages`. */
  readonly imports: Readonly<Record<string, string>>;
  /** As the command compiled it, under the user's tsconfig. It holds until the text is edited. */
  readonly compiled?: { readonly code: string; readonly sourceLines: readonly number[] };
}

export interface InputFile {
  readonly name: string;
  readonly source: string | undefined;
  readonly base64: string;
  readonly partition?: readonly (readonly [string, string | null])[];
  /** Whether the file goes on past these bytes. */
  readonly isCut?: boolean;
}

/** The flags of `run` that apply here too. */
export interface PlayFlags extends ReadingOptions {
  readonly batchSize?: number;
  readonly timeZone?: string;
  readonly processingTimeColumn?: string;
  readonly backlog?: boolean;
  readonly drain?: boolean;
}

export interface Lesson {
  /** HTML, made from the lesson's README when the package is built. */
  readonly ideaHtml: string;
  readonly mistakeHtml: string;
  readonly taskHtml: string;
}

/** The files of a lesson that have a meaning to the page. */
export const LESSON_FILES = { mistake: 'mistake.ts', task: 'task.ts', search: 'search.ts' } as const;

export interface Project {
  /** Edits are saved under it. */
  readonly id: string;
  readonly title: string;
  /** The file whose default export is the job. */
  readonly entry: string;
  readonly files: Readonly<Record<string, SourceFile>>;
  /** CommonJS text that exports a loader for each npm package that the files import. */
  readonly packages?: string;
  /** The notices of those packages. */
  readonly licences?: string;
  readonly inputs: readonly InputFile[];
  readonly flags: PlayFlags;
  readonly notes?: readonly string[];
  /** Why the command could not read it. */
  readonly problem?: Problem;
  readonly lesson?: Lesson;
}

export interface Problem {
  readonly title: string;
  readonly message: string;
  readonly place?: { readonly file: string; readonly line: number };
  /** The place of a bad cell in the table. */
  readonly cell?: { readonly batch: number; readonly index: number; readonly column: string | undefined };
}

export interface PageData {
  readonly projects: readonly Project[];
  /** Whether the command follows the files, and sends each new version. The code is then edited elsewhere. */
  readonly isLive: boolean;
}
