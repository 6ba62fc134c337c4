import { useSignal } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import { IconButton } from '../parts/icon.js';
import { ProblemNote } from '../parts/problem-note.js';
import { Tabs } from '../parts/tabs.js';
import { pageData } from '../state/page-data.js';
import { problem } from '../state/results.js';
import { changes, editFile, filesFrom, project, scene, textOf } from '../state/scene.js';
import { Editor } from './editor.js';

export function CodePanel() {
  const { entry } = scene.value;
  const trouble = problem.value?.cell ? undefined : problem.value;
  const place = trouble?.place;
  const files = [
    ...new Set([...filesFrom(entry), ...filesFrom(project.value.entry), ...(place ? [place.file] : [])]),
  ];
  const first = project.value.lesson && !changes.value.isMistaken ? 'job.ts' : entry;
  const chosen = useSignal(first);
  const jump = useSignal<{ line: number } | undefined>(undefined);
  const isWide = useSignal(false);
  const file = files.includes(chosen.value) ? chosen.value : entry;
  const choose = (name: string, line?: number): void => {
    [chosen.value, jump.value] = [name, line === undefined ? undefined : { line }];
  };

  useLayoutEffect(() => choose(first), [first]);
  useLayoutEffect(() => {
    if (place && !document.activeElement?.closest('.editor')) choose(place.file);
  }, [place?.file]);

  return (
    <section class={isWide.value ? 'panel code is-wide' : 'panel code'} aria-labelledby="code-title">
      <header>
        <h2 id="code-title">Job</h2>
        <Tabs label="Files" names={files} chosen={file} onChoose={choose} />
        {pageData.isLive && (
          <span class="aside">
            {file in changes.value.edits ? 'Changed on this page only' : 'Edit it in your editor'}
          </span>
        )}
        <IconButton
          icon="wide"
          label="Give the code more room"
          isPressed={isWide.value}
          onClick={() => (isWide.value = !isWide.value)}
        />
      </header>
      <Editor
        key={file}
        label={`The code of ${file}`}
        text={textOf(file)}
        onChange={pageData.isLive ? undefined : (text) => editFile(file, text)}
        badLine={place?.file === file ? place.line : undefined}
        jump={jump.value}
        opensAt={project.value.lesson && '// The mistake'}
      />
      {trouble && (
        <ProblemNote problem={trouble}>
          {place && (
            <button class="link" onClick={() => choose(place.file, place.line)}>
              {place.file}, line {place.line}
            </button>
          )}
        </ProblemNote>
      )}
    </section>
  );
}
