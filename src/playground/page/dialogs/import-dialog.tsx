import { useSignal } from '@preact/signals';
import { importRows, type Incoming } from '../rows/import-rows.js';
import { input } from '../state/results.js';
import { Dialog, type Closable } from './dialog.js';

/** With `incoming`, it opens on rows that could not be taken as they came. */
export function ImportDialog({
  incoming = [],
  message,
  onClose,
}: Closable & { incoming?: Incoming[]; message?: string }) {
  const sources = input.value?.sources ?? [];
  const text = useSignal(incoming.find((item) => typeof item === 'string') ?? '');
  const files = useSignal(incoming.filter((item) => item instanceof File));
  const source = useSignal(sources[0]?.name);
  const refusal = useSignal(message);
  const columns = sources.find(({ name }) => name === source.value)?.columns ?? [];

  const submit = async (): Promise<void> => {
    refusal.value = await importRows(files.value.length > 0 ? files.value : [text.value], source.value);
    if (refusal.value === undefined) onClose();
  };
  return (
    <Dialog title="Paste or open rows" onClose={onClose}>
      <p>
        CSV, JSON Lines or a JSON array, read as <code>tws-tester run</code> reads them. They replace the rows
        {sources.length > 1 ? ' of one source.' : ' in the table.'}
      </p>
      <textarea
        aria-label="CSV or JSON"
        autofocus
        rows={10}
        spellcheck={false}
        placeholder={
          files.value.map(({ name }) => name).join('\n') || columns.map(({ name }) => name).join(',')
        }
        value={text.value}
        onInput={(event) => ([text.value, files.value] = [event.currentTarget.value, []])}
      />
      {refusal.value && (
        <p class="banner bad" role="alert">
          {refusal.value}
        </p>
      )}
      <footer>
        <input
          type="file"
          multiple
          aria-label="Files to open"
          onChange={(event) => ([text.value, files.value] = ['', [...event.currentTarget.files!]])}
        />
        {sources.length > 1 && (
          <label>
            Source
            <select value={source.value} onChange={(event) => (source.value = event.currentTarget.value)}>
              {sources.map(({ name }) => (
                <option value={name}>{name}</option>
              ))}
            </select>
          </label>
        )}
        <button
          class="primary"
          disabled={!text.value && files.value.length === 0}
          onClick={() => void submit()}
        >
          Replace the rows
        </button>
      </footer>
    </Dialog>
  );
}
