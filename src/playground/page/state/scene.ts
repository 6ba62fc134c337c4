// What is to be run: the project in view, and the user's changes to it.
import { batch, computed, signal } from '@preact/signals';
import { LESSON_FILES, type Project } from '../../project.js';
import type { Scene } from '../../protocol.js';
import { say } from '../parts/toast.js';
import { changesAfterSave, loadChanges, noChanges, saveChanges, type Changes } from './changes.js';
import { pageData } from './page-data.js';

const named = (): Project =>
  pageData.projects.find(({ id }) => `#${id}` === location.hash) ?? pageData.projects[0]!;

export const project = signal(named());
export const changes = signal(loadChanges(project.value));
export const isConnected = signal(true);

export const scene = computed((): Scene => {
  const { isMistaken, ...rest } = changes.value;
  return { project: project.value, entry: isMistaken ? LESSON_FILES.mistake : project.value.entry, ...rest };
});

export const isChanged = computed(() => {
  const [{ edits, table, pace, drain }, given] = [changes.value, noChanges(project.value)];
  return Object.keys(edits).length > 0 || table !== undefined || pace !== given.pace || drain !== given.drain;
});

export const textOf = (file: string): string => changes.value.edits[file] ?? project.value.files[file]!.text;

/** The entry and all that it imports of the project's own files, the entry first. */
export function filesFrom(entry: string): string[] {
  const { files } = project.value;
  const found = new Set([entry]);
  for (const file of found)
    for (const target of Object.values(files[file]!.imports)) if (target in files) found.add(target);
  return [...found];
}

let hasWarned = false;

export function change(part: Partial<Changes>): void {
  changes.value = { ...changes.value, ...part };
  if (saveChanges(project.value, changes.value) || hasWarned) return;
  hasWarned = true;
  say('This browser does not let the page save, so your edits will not survive a reload.');
}

export function editFile(file: string, text: string): void {
  const { [file]: _earlier, ...others } = changes.value.edits;
  change({ edits: text === project.value.files[file]!.text ? others : { ...others, [file]: text } });
}

export function reset(): void {
  const [{ id }, before] = [project.value, changes.value];
  change(noChanges(project.value));
  say('Everything is as it was given.', {
    label: 'Undo',
    act: () => project.value.id === id && change(before),
  });
}

/** Follows the address to another lesson, and the command to each new version of the user's files. */
export function startFollowing(): void {
  const open = (next: Project, kept: Changes): void =>
    batch(() => void ([project.value, changes.value] = [next, kept]));
  if (!pageData.isLive) return addEventListener('hashchange', () => open(named(), loadChanges(named())));

  const events = new EventSource('/changes');
  events.onerror = () => (isConnected.value = false);
  events.onmessage = ({ data }: MessageEvent<string>) => {
    const [before, next] = [project.value, JSON.parse(data) as Project];
    isConnected.value = true;
    // The command has been started again, on another job.
    if (next.id !== before.id) location.reload();
    else if (data !== JSON.stringify(before)) open(next, changesAfterSave(changes.value, before, next));
  };
}
