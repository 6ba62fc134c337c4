import type { Project } from '../../../src/playground/project.js';
import type { Scene } from '../../../src/playground/protocol.js';
import { answer } from '../../../src/playground/run/answer.js';

export const sceneOf = (project: Project, changes: Partial<Scene> = {}): Scene => ({
  project,
  entry: project.entry,
  edits: {},
  table: undefined,
  pace: 'spark',
  drain: false,
  ...changes,
});

/** What the page gets from its worker, which can send only what can be cloned. */
export const ask = async (name, argument) => structuredClone(await answer({ name, argument }, () => {}));

export const play = (project: Project, changes: Partial<Scene> = {}) => ask('run', sceneOf(project, changes));

export const fileOf = (text: string, more = {}) => ({
  name: 'events.csv',
  source: undefined,
  base64: Buffer.from(text).toString('base64'),
  ...more,
});

export const projectOf = (code: string, input = '', flags = {}): Project => ({
  id: 'test',
  title: 'job.ts',
  entry: 'job.ts',
  files: { 'job.ts': { text: code, imports: {} } },
  inputs: [fileOf(input)],
  flags,
});

/** Each emitted row as the page shows it, with spaces between its cells. */
export const outputOf = ({ run }) =>
  run.batches.flatMap(({ output }) => output.rows.map((cells) => cells.join(' ')));
