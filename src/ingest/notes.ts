const MAX_SUBJECTS = 10;

/** Tells the user what was changed or skipped, in a number of lines that no input can raise. */
export class Notes {
  private readonly subjects = new Map<string, Set<string>>();

  constructor(private readonly say: (message: string) => void) {}

  /** Says it once for each subject, such as a column or a file, and for the first ten subjects of a kind. */
  add(kind: string, subject: string, message: () => string): void {
    let told = this.subjects.get(kind);
    if (!told) this.subjects.set(kind, (told = new Set()));
    if (told.size > MAX_SUBJECTS || told.has(subject)) return;
    told.add(subject);
    this.say(told.size > MAX_SUBJECTS ? `Further notes on ${kind} are left out.` : message());
  }
}

export const NO_NOTES = new Notes(() => {});
