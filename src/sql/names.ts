import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** DuckDB ignores the case of ASCII letters in a name, even between quotes. */
export function folded(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** Refuses names that DuckDB would cut short, or could not tell apart. */
export function checkNames(operation: string, names: readonly string[]): void {
  const seen = new Map<string, string>();
  for (const name of names) {
    if (name === '' || name.includes('\0') || !name.isWellFormed()) {
      throw new TwsError(
        'INVALID_SQL_NAME',
        `${operation}: ${showValue(name)} cannot be a name in SQL. Give well-formed text that is not empty and has no NUL character.`,
      );
    }
    const earlier = seen.get(folded(name));
    if (earlier !== undefined) {
      throw new TwsError(
        'COLUMN_ALREADY_EXISTS',
        `${operation}: ${showValue(earlier)} and ${showValue(name)} are one name in SQL, which ignores case. Rename one of them.`,
      );
    }
    seen.set(folded(name), name);
  }
}
