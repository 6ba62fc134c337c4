import type { StateEncoding } from '../state/evolution/schema-change.js';
import type { ReadingOptions } from '../ingest/options.js';
import type { PlayFlags } from '../playground/project.js';

export const FORMATS = ['table', 'jsonl', 'csv'] as const;

export type Format = (typeof FORMATS)[number];

export interface RunOptions extends ReadingOptions {
  readonly format: Format;
  readonly batchSize: number;
  readonly timeZone: string;
  readonly processingTimeColumn?: string;
  readonly backlog?: true;
  readonly drain?: true;
  readonly checkpoint?: string;
  readonly timeline?: string;
  readonly partitions?: number;
  readonly stateEncoding?: StateEncoding;
  readonly engine: 'tester' | 'spark';
  readonly python?: string;
}

/** A browser keeps edits by port, so the playground takes the same one whenever it can. */
export const USUAL_PORT = 4817;

export interface PlayOptions extends PlayFlags {
  readonly out?: string;
  readonly port?: number;
}

export interface StateOptions {
  readonly timeZone: string;
  readonly sql?: string;
  readonly format?: Format;
}

export interface BundleOptions {
  readonly out: string;
  readonly name?: string;
}
