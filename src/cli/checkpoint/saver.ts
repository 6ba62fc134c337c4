/** After a save, the run goes on for this many times as long as the save took. */
const WORK_PER_SAVE = 9;

/** Saves between batches, and as often as it can without taking more than a tenth of the time. */
export class Saver {
  private isBehind = false;
  private nextSave = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly save: () => void) {}

  /** Nothing is saved until `delivered`, since a resumed run would never print this batch. */
  computed(): void {
    clearTimeout(this.timer);
    this.isBehind = false;
  }

  delivered(): void {
    this.isBehind = true;
    const wait = this.nextSave - performance.now();
    if (wait <= 0) return this.catchUp();
    // A pipe may now fall silent for hours.
    this.timer = setTimeout(() => this.tryToCatchUp(), wait).unref();
  }

  catchUp(): void {
    clearTimeout(this.timer);
    if (!this.isBehind) return;
    const start = performance.now();
    this.save();
    this.isBehind = false;
    const end = performance.now();
    this.nextSave = end + (end - start) * WORK_PER_SAVE;
  }

  /** Gives what went wrong. The saver is then still behind, so the next save meets the same fault. */
  tryToCatchUp(): Error | undefined {
    try {
      this.catchUp();
      return undefined;
    } catch (error) {
      return error as Error;
    }
  }
}
