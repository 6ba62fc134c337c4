import type { Input } from '../../ingest/input.js';
import type { Notes } from '../../ingest/notes.js';
import type { Records } from '../../ingest/records/open-records.js';
import type { RawRecord } from '../../ingest/records/record.js';
import type { Bookmark, FindBookmark } from '../../ingest/source-files.js';
import { badInput, usageError } from '../command-error.js';
import type { CommandInput } from '../input/file-input.js';
import { amount } from '../output/summary.js';
import { RowsDigest } from './rows-digest.js';
import type { InputPosition } from './run-format.js';
import { SeenInputs } from './seen-inputs.js';

/** A checkpoint remembers this many inputs of each source. */
export const MAX_INPUTS = 10_000;

type Preview = Parameters<FindBookmark>[1];

interface Progress {
  readonly path: string | null;
  readonly resumed: InputPosition | undefined;
  readonly digest: RowsDigest;
}

/** Knows which rows of each input a checkpoint has seen. An input is known by its rows, whatever its name. */
export class InputTracker {
  private readonly seen: SeenInputs;
  private readonly paths: Map<Input, string | null>;
  /** The files of this run that are still to be opened. */
  private readonly waiting = new Map<string | null, CommandInput>();
  private readonly starts = new Map<Input, InputPosition | undefined>();
  private readonly taken = new Set<Progress>();
  private readonly delivered = new Map<Progress, InputPosition>();

  constructor(
    private readonly earlier: readonly InputPosition[],
    inputs: readonly CommandInput[],
    pathTo: (file: string) => string,
    private readonly notes: Notes,
  ) {
    if (inputs.length > MAX_INPUTS)
      throw usageError(
        `A checkpoint remembers ${amount(MAX_INPUTS, 'input')}, and this run has more. Join the files first.`,
      );
    this.seen = new SeenInputs(earlier);
    this.paths = new Map(inputs.map((input) => [input, input.file ? pathTo(input.file.path) : null]));
    for (const input of inputs) if (input.file) this.waiting.set(this.paths.get(input)!, input);
  }

  readonly findBookmark: FindBookmark = async (input, preview): Promise<Bookmark> => {
    const resumed = this.earlier.length > 0 ? await this.startOf(input, preview) : undefined;
    const progress = { path: this.paths.get(input)!, resumed, digest: new RowsDigest() };
    return {
      skip: (records, observe) => this.skip(progress, records, observe),
      add: (record) => {
        progress.digest.add(record);
        this.taken.add(progress);
      },
    };
  };

  /** Counts the rows that have been taken so far as seen. */
  commit(): void {
    for (const progress of this.taken) {
      const { rows, firstRow, digest } = progress.digest;
      this.delivered.set(progress, { path: progress.path, rows, firstRow, digest });
    }
    this.taken.clear();
  }

  /** Earlier inputs are kept, so that a loop over many files can be run again as a whole. */
  get positions(): readonly InputPosition[] {
    const grown = [...this.delivered.keys()].filter(
      ({ path, resumed }) => path !== null && path === resumed?.path,
    );
    const replaced = new Set(grown.map(({ resumed }) => resumed));
    const all = [...this.earlier.filter((input) => !replaced.has(input)), ...this.delivered.values()];
    if (all.length <= MAX_INPUTS) return all;
    this.notes.add(
      'forgotten inputs',
      '',
      () =>
        `A checkpoint remembers ${amount(MAX_INPUTS, 'input')}, so it forgets the oldest. Their rows would be run again.`,
    );
    const isInUse = (input: InputPosition): boolean =>
      this.seen.isClaimed(input) || this.waiting.has(input.path);
    const forgotten = new Set(
      this.earlier.filter((input) => !isInUse(input)).slice(0, all.length - MAX_INPUTS),
    );
    return all.filter((input) => !forgotten.has(input));
  }

  /** Looks, in a pass of its own, for the longest earlier input with which this one starts. */
  private async startOf(input: Input, preview: Preview): Promise<InputPosition | undefined> {
    if (this.starts.has(input)) return this.starts.get(input);
    const path = this.paths.get(input)!;
    this.waiting.delete(path);
    const { firstRow, matches } = await this.seen.startsOf(await preview(input));
    const own = this.seen.at(path).filter((earlier) => earlier.firstRow === firstRow);
    let resumed: InputPosition | undefined;
    for (const equals of matches.reverse())
      resumed ??= own.find((earlier) => equals.has(earlier)) ?? (await this.firstFree(equals, preview));
    if (resumed) this.seen.claim(resumed);
    this.starts.set(input, resumed);

    // Reading it from the start would count its old rows twice, and going on would skip new ones.
    const edited = own.find(
      (earlier) => earlier.rows > (resumed?.rows ?? 0) && !this.seen.isClaimed(earlier),
    );
    if (!edited) return resumed;
    throw badInput(
      `${input.name} has changed within the ${amount(edited.rows, 'row')} that the checkpoint has seen. ` +
        'Put those rows back, or start again without the checkpoint. If all its rows are new, give the file another name.',
    );
  }

  /** A file that is still at its path has the first claim to its own rows. */
  private async firstFree(
    equals: ReadonlySet<InputPosition>,
    preview: Preview,
  ): Promise<InputPosition | undefined> {
    for (const candidate of equals) {
      const owner = this.waiting.get(candidate.path);
      if (owner) await this.startOf(owner, preview).finally(() => owner.close());
      if (!this.seen.isClaimed(candidate)) return candidate;
    }
    return undefined;
  }

  private async skip(
    { resumed, digest }: Progress,
    { name, queue }: Records,
    observe: (record: RawRecord) => void,
  ): Promise<void> {
    if (this.earlier.length === 0) return;
    if (!resumed)
      return this.notes.add(
        'new inputs',
        name,
        () => `The checkpoint has not seen ${name}, so all its rows are run.`,
      );
    const { onMalformed } = queue;
    // The run that skipped those has told of them.
    queue.onMalformed = () => {};
    await digest.advance(queue, resumed.rows, observe);
    queue.onMalformed = onMalformed;
    if (digest.digest !== resumed.digest)
      throw badInput(`${name} changed while it was read. Run the command again.`);
    this.notes.add(
      'inputs that were seen',
      name,
      () =>
        `The checkpoint has seen the first ${amount(resumed.rows, 'row')} of ${name}, so the run starts after that.`,
    );
  }
}
