import { useSignal, type Signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { Incoming } from './import-rows.js';

/**
 * Hands over rows that are pasted or dropped anywhere that has no use of its own for them. A file that just missed
 * the table would otherwise take the page's place. The signal says whether one is being held over the page.
 */
export function useIncoming(take: (incoming: Incoming[]) => void): Signal<boolean> {
  const isDropping = useSignal(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = <Name extends keyof DocumentEventMap>(
      name: Name,
      listener: (event: DocumentEventMap[Name]) => void,
    ): void => document.addEventListener(name, listener, { signal: listening.signal, capture: true });
    const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer!.types.includes('Files');

    on('paste', (event) => {
      const text = event.clipboardData!.getData('text/plain');
      const field = document.activeElement?.closest('input, .editor, dialog');
      // No cell takes several lines.
      if (!text || (field && !(field.matches('td input') && text.trim().includes('\n')))) return;
      event.preventDefault();
      take([text]);
    });
    on('dragover', (event) => (isDropping.value = hasFiles(event)) && event.preventDefault());
    on('dragleave', () => (isDropping.value = false));
    on('drop', (event) => {
      isDropping.value = false;
      if (!hasFiles(event)) return;
      event.preventDefault();
      event.stopPropagation();
      take([...event.dataTransfer!.files]);
    });
    return () => listening.abort();
  }, []);
  return isDropping;
}
