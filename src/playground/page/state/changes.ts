import type { Project } from '../../project.js';
import type { Scene } from '../../protocol.js';
import { pageData } from './page-data.js';
import { digestOf, load, save } from './storage.js';

/** What the user has done to a project. */
export interface Changes extends Pick<Scene, 'edits' | 'table' | 'pace' | 'drain'> {
  readonly isMistaken: boolean;
}

interface Basis {
  readonly code: string;
  readonly rows: string;
}

export const noChanges = ({ flags }: Project): Changes => ({
  edits: {},
  table: undefined,
  pace: flags.backlog ? 'backlog' : 'spark',
  drain: flags.drain ?? false,
  isMistaken: false,
});

const bases = new WeakMap<Project, Basis>();

function basisOf(project: Project): Basis {
  const { files, inputs, flags } = project;
  if (!bases.has(project)) bases.set(project, { code: digestOf(files), rows: digestOf([inputs, flags]) });
  return bases.get(project)!;
}

/** Two versions of a handout keep their edits apart. */
function keyOf(project: Project): string {
  return pageData.isLive || project.lesson ? project.id : `${project.id} ${digestOf(basisOf(project))}`;
}

export function saveChanges(project: Project, changes: Changes): boolean {
  return save(keyOf(project), { basis: basisOf(project), changes });
}

export function loadChanges(project: Project): Changes {
  const saved = load<{ basis: Basis; changes: Changes }>(keyOf(project));
  return saved ? carriedOver(saved.changes, saved.basis, project) : noChanges(project);
}

export const changesAfterSave = (changes: Changes, before: Project, after: Project): Changes =>
  carriedOver(changes, basisOf(before), after);

/** Where the user's own files are followed, a save wins over what was changed on the page. */
function carriedOver(changes: Changes, basis: Basis, project: Project): Changes {
  if (!pageData.isLive) return changes;
  const { code, rows } = basisOf(project);
  return {
    ...(rows === basis.rows ? changes : noChanges(project)),
    edits: code === basis.code ? changes.edits : {},
  };
}
