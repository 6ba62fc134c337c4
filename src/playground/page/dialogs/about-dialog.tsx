import { LIMITS } from '../../project.js';
import { pageData } from '../state/page-data.js';
import { Dialog, type Closable } from './dialog.js';

export function AboutDialog({ onClose }: Closable) {
  const licences = [
    pageData.licences,
    ...new Set(pageData.projects.map((project) => project.licences ?? '')),
  ];
  return (
    <Dialog title="Help and licences" onClose={onClose}>
      <p>
        The job runs in this browser, on the engine of tws-tester, and again after each edit. Your edits stay
        in this browser, and Reset takes them back.
      </p>
      <ul>
        <li>Click on a batch in the picture to see its output, state and timers.</li>
        <li>
          Drag a row to another time or batch. With the focus on a row, <kbd>←</kbd> and <kbd>→</kbd> change
          its time, ten times as far with <kbd>Shift</kbd>, and <kbd>↑</kbd> and <kbd>↓</kbd> change its
          batch.
        </li>
        <li>Paste CSV or JSON into the table, or drop a file on it. An empty cell is null.</li>
        <li>
          Times are in UTC. In state, <code>ms(09:00)</code> is a number that stands for that time.
        </li>
        <li>
          The page takes at most {LIMITS.rows} rows, {LIMITS.bytes / 1000} kB of input and {LIMITS.batches}{' '}
          batches.
        </li>
      </ul>
      <h3>The licences of what is in this page</h3>
      <pre tabIndex={0}>{licences.join('')}</pre>
    </Dialog>
  );
}
