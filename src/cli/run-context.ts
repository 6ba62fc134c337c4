import { Notes } from '../ingest/notes.js';
import { openRows, type RowSettings, type SourceSchema } from '../ingest/open-rows.js';
import type { Rows } from '../ingest/rows.js';
import type { TimeZone } from '../ingest/time-zone.js';
import { loadDecoder } from './input/encodings.js';
import type { CommandInput } from './input/file-input.js';
import { listInputs } from './input/list-inputs.js';
import { Interruption } from './interruption.js';
import type { Io } from './io.js';
import type { LoadedJob } from './load-job.js';
import type { RunOptions } from './options.js';
import { createPrinter, type Printer } from './output/printers.js';
import { Status } from './output/status.js';
import { Summary } from './output/summary.js';

/** What the parts of one run share. */
export class RunContext {
  readonly status: Status;
  readonly notes: Notes;
  readonly summary: Summary;
  readonly printer: Printer;
  readonly interruption: Interruption;
  private inputs: readonly CommandInput[] = [];

  constructor(
    readonly job: LoadedJob,
    readonly options: RunOptions,
    readonly zone: TimeZone,
    readonly io: Io,
  ) {
    this.status = new Status(io.stderr);
    this.notes = new Notes(this.status.note);
    this.summary = new Summary(job.source.timeColumn, () => this.inputs.length > 1);
    this.printer = createPrinter(options.format, job.outputType, zone, this.notes);
    this.interruption = new Interruption(io);
  }

  /** The inputs of one source. `written` has the real paths of the files that the run writes. */
  listInputs(paths: readonly string[], written: readonly (string | undefined)[] = []): CommandInput[] {
    const { io, notes, interruption } = this;
    const inputs = listInputs(paths, { io, notes, interruption, written });
    this.inputs = this.inputs.concat(inputs);
    return inputs;
  }

  /** The rows of one source. */
  openRows(
    inputs: readonly CommandInput[],
    schema: SourceSchema,
    resume: Partial<RowSettings> = {},
  ): Promise<Rows | undefined> {
    const { options, zone, notes, summary } = this;
    const clockColumn = options.processingTimeColumn;
    const isForTester = options.engine === 'tester';
    const onMalformed = (): void => void summary.malformedRows++;
    return openRows(inputs, schema, {
      options,
      zone,
      notes,
      clockColumn,
      isForTester,
      loadDecoder,
      onMalformed,
      ...resume,
    });
  }

  /** Undefined with a pipe, whose length is unknown. */
  readonly fractionRead = (): number | undefined => {
    const sum = (bytesOf: (input: CommandInput) => number): number =>
      this.inputs.reduce((total, input) => total + bytesOf(input), 0);
    return this.inputs.every(({ file }) => file)
      ? sum(({ bytesRead }) => bytesRead) / sum(({ file }) => file!.size)
      : undefined;
  };

  close(): void {
    this.interruption.ignore();
    this.status.clear();
    for (const input of this.inputs) input.close();
  }
}
