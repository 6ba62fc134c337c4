export type Term = string | number;

/** A string or a number that may matter to the job. */
export interface Clue {
  readonly term: Term;
  /** The job compares something with it, or it only mentions it, or the term is a guess from a constant's name. */
  readonly kind: 'compared' | 'mentioned' | 'guessed';
  /** The names in what it is compared with. A column among them is likely to take it. */
  readonly names?: readonly string[];
}

const LONGEST_WORD = 80;
const MOST_TERMS_A_SHELF = 300;

/** What is known of the values that a job tells apart. It starts from the job's code, and grows during a search. */
export class Dictionary {
  private readonly shelves = new Map<string, Shelf>();
  private readonly known = new Set<Term>();

  constructor(private readonly code: readonly string[]) {}

  add({ term, kind, names = [] }: Clue): void {
    if (typeof term === 'string' ? term.length > LONGEST_WORD : !Number.isFinite(term)) return;
    if (kind !== 'guessed') this.known.add(term);
    this.shelf(kind).add(term);
    for (const name of names) this.shelf(kind, name).add(term);
  }

  /** A length of time by which rows and clocks are worth moving. */
  addDuration(ms: number): void {
    if (Number.isSafeInteger(ms) && ms > 0) this.shelf('duration').add(ms);
  }

  /** Whether a function is written inside one of the job's. */
  isJobCode(text: string): boolean {
    return this.code.some((whole) => whole.includes(text));
  }

  has(term: Term): boolean {
    return this.known.has(term);
  }

  /** With `name`, only those that go with that name. */
  words(kind: Clue['kind'], name?: string): readonly string[] {
    return this.shelf(kind, name).words;
  }

  numbers(kind: Clue['kind'], name?: string): readonly number[] {
    return this.shelf(kind, name).numbers;
  }

  get durations(): readonly number[] {
    return this.shelf('duration').numbers;
  }

  private shelf(kind: string, name = ''): Shelf {
    const id = `${kind} ${name}`;
    if (!this.shelves.has(id)) this.shelves.set(id, new Shelf());
    return this.shelves.get(id)!;
  }
}

/** Sorted, so that a seed does not depend on the order in which a compiler has put the code. */
class Shelf {
  readonly words: string[] = [];
  readonly numbers: number[] = [];

  add(term: Term): void {
    const terms: Term[] = typeof term === 'string' ? this.words : this.numbers;
    if (terms.length >= MOST_TERMS_A_SHELF || terms.includes(term)) return;
    terms.splice(terms.findLastIndex((other) => other < term) + 1, 0, term);
  }
}
