import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('recordings', import.meta.url));

export interface Recording {
  sparkVersion: string;
  /** Null where the questions are written out and not generated. */
  seed: number | null;
  cases: [question: unknown, answer: unknown][];
}

export function readRecording(name: string): Recording {
  return JSON.parse(readFileSync(join(FOLDER, `${name}.json`), 'utf8'));
}

export function recordingNames(prefix: string): string[] {
  return readdirSync(FOLDER)
    .filter((file) => file.startsWith(prefix))
    .map((file) => file.replace('.json', ''));
}

/** One case a line. Error texts are left out: they hold paths and ids that change from run to run. */
export function writeRecording(name: string, { cases, ...header }: Recording): void {
  const lines = cases.map((each) =>
    JSON.stringify(each, (key, value) => (key === 'errorText' ? undefined : value)),
  );
  writeFileSync(
    join(FOLDER, `${name}.json`),
    `${JSON.stringify(header).slice(0, -1)},"cases":[\n${lines.join(',\n')}\n]}\n`,
  );
}
