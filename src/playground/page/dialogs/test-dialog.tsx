import { useSignal } from '@preact/signals';
import { importsFor, RUNNERS, testFile, type TestRunner } from '../../test-file.js';
import { Editor } from '../editor/editor.js';
import { Icon } from '../parts/icon.js';
import { Tabs } from '../parts/tabs.js';
import { pageData } from '../state/page-data.js';
import { run, sceneOfRun } from '../state/results.js';
import { filesFrom } from '../state/scene.js';
import { remembered } from '../state/storage.js';
import { Dialog, type Closable } from './dialog.js';

const TEST = 'playground.test.ts';

const runner = remembered<TestRunner>('runner', 'Vitest');

export function TestDialog({ onClose }: Closable) {
  const { entry, edits, project } = sceneOfRun.value!;
  // The user has their own files already, unless the page has changed one.
  const needed = (pageData.isLive ? Object.keys(edits) : filesFrom(entry)).filter(
    (name) => name in project.files,
  );
  const chosen = useSignal(TEST);
  const file = chosen.value;
  const text =
    file === TEST
      ? testFile(run.value!.test, entry, runner.value)
      : importsFor(runner.value, edits[file] ?? project.files[file]!.text);

  const copied = useSignal<{ text: string; hasWorked: boolean } | undefined>(undefined);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      copied.value = { text, hasWorked: true };
    } catch {
      copied.value = { text, hasWorked: false };
    }
  };
  const download = (): void => {
    const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
    Object.assign(document.createElement('a'), { href, download: file.split('/').at(-1) }).click();
    setTimeout(() => URL.revokeObjectURL(href));
  };

  return (
    <Dialog title="Copy as a test" onClose={onClose}>
      <p class="banner">
        <strong>Check the expected rows.</strong> They are what the job gave in this run, right or wrong.
      </p>
      <p>
        Save the test beside <code>{entry}</code>.
        {needed.length > 0 && ' It needs the job as it is on this page, which is in the other tabs.'}
        {project.packages && !pageData.isLive && ' Install the packages that the job imports, too.'}
      </p>
      <div class="panel">
        <header>
          <Tabs
            label="Files"
            names={[TEST, ...needed]}
            chosen={file}
            onChoose={(name) => (chosen.value = name)}
          />
          <Tabs
            label="Test runner"
            names={RUNNERS}
            chosen={runner.value}
            onChoose={(name) => (runner.value = name)}
          />
        </header>
        <Editor key={file + runner.value} label={`The code of ${file}`} text={text} />
      </div>
      <footer>
        <span class="aside" role="status">
          {copied.value?.text === text &&
            (copied.value.hasWorked ? `Copied ${file}.` : 'The browser refused. Download it instead.')}
        </span>
        <button onClick={download}>Download</button>
        <button class="primary" autofocus onClick={() => void copy()}>
          <Icon name="copy" />
          Copy
        </button>
      </footer>
    </Dialog>
  );
}
