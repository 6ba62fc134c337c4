import { showValue } from '../../support/show-value.js';
import type { LoadDecoder } from '../../ingest/text/decoder.js';
import { usageError } from '../command-error.js';

// Few runs need it, so it is loaded late.
const loadIconv = async () => (await import('iconv-lite')).default;

export async function checkEncoding(encoding: string | undefined): Promise<void> {
  if (encoding === undefined || (await loadIconv()).encodingExists(encoding)) return;
  throw usageError(
    `--encoding ${showValue(encoding)} is not a known encoding. Give one such as utf-8, windows-1250 or shift_jis.`,
  );
}

export const loadDecoder: LoadDecoder = async (encoding) => {
  const decoder = (await loadIconv()).getDecoder(encoding);
  return { write: (bytes) => decoder.write(Buffer.from(bytes)), end: () => decoder.end() };
};
