import { signal } from '@preact/signals';

const SHOWN_MS = 8000;

interface Action {
  readonly label: string;
  act(): unknown;
}

const message = signal<{ text: string; action?: Action } | undefined>(undefined);
let timer: number | undefined;

export function say(text: string, action?: Action): void {
  message.value = { text, action };
  clearTimeout(timer);
  timer = setTimeout(() => (message.value = undefined), SHOWN_MS);
}

export function Toast() {
  const { text, action } = message.value ?? {};
  const act = (): void => {
    message.value = undefined;
    action!.act();
  };
  return (
    <div class="toast" role="status">
      {text && (
        <p>
          {text}
          {action && <button onClick={act}>{action.label}</button>}
        </p>
      )}
    </div>
  );
}
