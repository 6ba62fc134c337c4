import { BatchPanel } from './batch/batch-panel.js';
import { CodePanel } from './editor/code-panel.js';
import { LessonText } from './parts/lesson-text.js';
import { Toast } from './parts/toast.js';
import { TopBar } from './parts/top-bar.js';
import { PicturePanel } from './picture/picture-panel.js';
import { RowsPanel } from './rows/rows-panel.js';
import { project } from './state/scene.js';

export function App() {
  const { id, lesson } = project.value;
  return (
    <>
      <TopBar />
      <main key={id}>
        {lesson && <LessonText lesson={lesson} />}
        <div class="workspace">
          <CodePanel />
          <RowsPanel />
          <PicturePanel />
          <BatchPanel />
        </div>
      </main>
      <Toast />
    </>
  );
}
