import { listNames } from '../support/show-value.js';

const MAX_LISTED = 30;

/** Names for a message, which is empty if there are none. */
export function someNames(names: readonly string[]): string {
  const more = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '';
  return names.length === 0 ? '' : listNames(names.slice(0, MAX_LISTED)) + more;
}

/** What is left of a name without its case, spaces and punctuation, so that "User ID" finds `userId`. */
export function looseName(name: string): string {
  const loose = name.normalize().toLowerCase();
  return loose.replace(/[^\p{L}\p{M}\p{N}]/gu, '') || loose.trim();
}

/** Looks names up in a list. */
export class NameIndex {
  private readonly exact: Map<string, number[]>;
  private loose: Map<string, number[]> | undefined;

  constructor(private readonly given: readonly string[]) {
    this.exact = positionsBy(given);
  }

  /** The positions that could be `name`: those spelled exactly so, or else those spelled loosely. */
  positionsOf(name: string): readonly number[] {
    return (
      this.exact.get(name) ??
      (this.loose ??= positionsBy(this.given.map(looseName))).get(looseName(name)) ??
      []
    );
  }
}

function positionsBy(names: readonly string[]): Map<string, number[]> {
  const positions = new Map<string, number[]>();
  for (const [position, name] of names.entries())
    if (!positions.get(name)?.push(position)) positions.set(name, [position]);
  return positions;
}

/**
 * What a job without a schema will call a file's columns. It names only a few, such as its key. If the file
 * spells those differently, the others are respelled to match: for `user_id`, "Page URL" becomes `page_url`.
 */
export function respell(given: readonly string[], known: readonly string[]): string[] {
  const matched = new Map<number, string>();
  const index = new NameIndex(given);
  for (const name of known) {
    const [position] = index.positionsOf(name);
    if (position !== undefined && (given[position] === name || !known.includes(given[position]!)))
      matched.set(position, name);
  }
  const differs = [...matched.values()].some((name) => !given.includes(name));
  const respells = differs && known.every((name) => /^\p{Ll}[\p{L}\d_]*$/u.test(name));
  const names = given.map((name, at) => matched.get(at) ?? (respells ? restyle(name, known) : name));
  const uses = positionsBy(names);
  return names.map((name, at) => (matched.has(at) || uses.get(name)!.length === 1 ? name : given[at]!));
}

function restyle(name: string, known: readonly string[]): string {
  const hasHump = (text: string): boolean => /\p{Ll}\p{Lu}/u.test(text);
  const words = name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  if (!words || name.startsWith('_')) return name;
  const isCamel = known.some(hasHump) || (hasHump(name) && !known.some((other) => other.includes('_')));
  if (!isCamel) return words.join('_');
  return words.map((word, index) => (index === 0 ? word : word[0]!.toUpperCase() + word.slice(1))).join('');
}
