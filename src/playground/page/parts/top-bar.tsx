import { effect, useSignal } from '@preact/signals';
import { AboutDialog } from '../dialogs/about-dialog.js';
import { BugDialog } from '../dialogs/bug-dialog.js';
import { TestDialog } from '../dialogs/test-dialog.js';
import { pageData } from '../state/page-data.js';
import { run } from '../state/results.js';
import { isChanged, isConnected, project, reset } from '../state/scene.js';
import { remembered } from '../state/storage.js';
import { Icon, IconButton } from './icon.js';
import { showsText } from './lesson-text.js';

const DIALOGS = { bug: BugDialog, test: TestDialog, about: AboutDialog };

const theme = remembered<'light' | 'dark' | 'system'>('theme', 'system');
effect(() => void (document.documentElement.dataset.theme = theme.value));
effect(() => void (document.title = `${project.value.title} · tws-tester playground`));

/** Back to following the system as soon as that gives what is wanted. */
function switchTheme(): void {
  const ofSystem = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const next = (theme.value === 'system' ? ofSystem : theme.value) === 'dark' ? 'light' : 'dark';
  theme.value = next === ofSystem ? 'system' : next;
}

export function TopBar() {
  const open = useSignal<keyof typeof DIALOGS | undefined>(undefined);
  const Dialog = open.value && DIALOGS[open.value];
  return (
    <header class="top-bar">
      <h1>
        <Icon name="stairs" />
        tws-tester <span>playground</span>
      </h1>
      {project.value.lesson ? <LessonPicker /> : <JobName />}
      <div class="actions">
        <button onClick={reset} disabled={!isChanged.value}>
          Reset
        </button>
        <button onClick={() => (open.value = 'bug')}>
          <Icon name="search" />
          Find a bug
        </button>
        <button class="primary" onClick={() => (open.value = 'test')} disabled={!run.value}>
          <Icon name="copy" />
          Copy as a test
        </button>
      </div>
      <div class="extras">
        <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
        <IconButton icon="info" label="Help and licences" onClick={() => (open.value = 'about')} />
      </div>
      {Dialog && <Dialog onClose={() => (open.value = undefined)} />}
    </header>
  );
}

function LessonPicker() {
  const { projects } = pageData;
  const at = projects.indexOf(project.value);
  const open = (index: number): void => void (location.hash = projects[index]!.id);
  return (
    <nav class="place" aria-label="Lessons">
      <IconButton icon="back" label="Previous lesson" isOff={at === 0} onClick={() => open(at - 1)} />
      <select
        aria-label="Lesson"
        value={project.value.id}
        onChange={(event) => open(event.currentTarget.selectedIndex)}
      >
        {projects.map(({ id, title }, index) => (
          <option value={id}>{`${index + 1}. ${title}`}</option>
        ))}
      </select>
      <IconButton
        icon="forward"
        label="Next lesson"
        isOff={at === projects.length - 1}
        onClick={() => open(at + 1)}
      />
      <IconButton
        icon="text"
        label="Show the lesson's text"
        isPressed={showsText.value}
        onClick={() => (showsText.value = !showsText.value)}
      />
    </nav>
  );
}

const JobName = () => (
  <p class="place">
    <strong>{project.value.title}</strong>
    {pageData.isLive && (
      <span class={isConnected.value ? 'badge good' : 'badge bad'} role="status">
        {isConnected.value ? 'Runs again on each save' : 'The command has ended'}
      </span>
    )}
  </p>
);
