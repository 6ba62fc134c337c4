/** What is left of a name without its case, spaces and punctuation, so that "User ID" finds `userId`. */
export function looseName(name: string): string {
  const loose = name.normalize().toLowerCase();
  return loose.replace(/[^\p{L}\p{M}\p{N}]/gu, '') || loose.trim();
}

/** The positions in `given` that could be `name`: those spelled exactly so, or else those spelled loosely. */
export function positionsOf(name: string, given: readonly string[]): number[] {
  const where = (test: (other: string) => boolean): number[] =>
    given.flatMap((other, index) => (test(other) ? [index] : []));
  const exact = where((other) => other === name);
  const loose = looseName(name);
  return exact.length > 0 ? exact : where((other) => looseName(other) === loose);
}

/**
 * What a job without a schema will call a file's columns. It names only a few, such as its key. If the file
 * spells those differently, the others are respelled to match: for `user_id`, "Page URL" becomes `page_url`.
 */
export function respell(given: readonly string[], known: readonly string[]): string[] {
  const matched = new Map<number, string>();
  for (const name of known) {
    const [position] = positionsOf(name, given);
    if (position !== undefined && (given[position] === name || !known.includes(given[position]!)))
      matched.set(position, name);
  }
  const differs = [...matched.values()].some((name) => !given.includes(name));
  const respells = differs && known.every((name) => /^\p{Ll}[\p{L}\d_]*$/u.test(name));
  const names = given.map((name, index) => matched.get(index) ?? (respells ? restyle(name, known) : name));
  return names.map((name, index) =>
    matched.has(index) || names.indexOf(name) === names.lastIndexOf(name) ? name : given[index]!,
  );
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
