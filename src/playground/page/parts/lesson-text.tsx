import type { Lesson } from '../../project.js';
import { outcome } from '../state/results.js';
import { change, changes, isChanged } from '../state/scene.js';
import { remembered } from '../state/storage.js';
import { Icon } from './icon.js';

export const showsText = remembered('shows text', true);

/** The HTML is the package's own, from the lesson's README. */
const Prose = ({ html }: { html: string }) => (
  <div class="prose" dangerouslySetInnerHTML={{ __html: html }} />
);

export function LessonText({ lesson }: { lesson: Lesson }) {
  const { isMistaken } = changes.value;
  const verdict = outcome.value?.verdict;
  return (
    <section class="lesson" aria-label="The lesson" hidden={!showsText.value}>
      <Prose html={lesson.ideaHtml} />
      <div class={isMistaken ? 'card is-on' : 'card'}>
        <Prose html={lesson.mistakeHtml} />
        <label class="switch">
          <input
            type="checkbox"
            role="switch"
            checked={isMistaken}
            onChange={(event) => change({ isMistaken: event.currentTarget.checked })}
          />
          Make the mistake
        </label>
      </div>
      <div class={verdict === true ? 'card is-done' : 'card'}>
        <Prose html={lesson.taskHtml} />
        <p class="verdict" role="status">
          {verdict === true && <Icon name="check" />}
          {verdictText(verdict, isMistaken)}
        </p>
      </div>
    </section>
  );
}

function verdictText(verdict: string | true | undefined, isMistaken: boolean): string {
  if (verdict === true) return 'Done.';
  if (isMistaken) return 'Switch the mistake off to have it checked.';
  if (!isChanged.value) return 'It is checked as you edit.';
  return verdict === undefined ? 'It is checked once the job runs.' : `Not yet. ${verdict}`;
}
