import { takeTurns } from '../ingest/interleave.js';
import { Notes } from '../ingest/notes.js';
import type { RowSettings } from '../ingest/open-rows.js';
import { openSources } from '../ingest/open-sources.js';
import type { RowQueue } from '../ingest/rows.js';
import type { TimeZone } from '../ingest/time-zone.js';
import type { SourceRole } from '../job/source-roles.js';
import type { StructType } from '../schema/types/data-type.js';
import { showValue } from '../support/show-value.js';
import { assignPaths } from './input/assign-paths.js';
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

export interface ListedSource extends SourceRole {
  readonly inputs: readonly CommandInput[];
}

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
    this.summary = new Summary(
      () => this.inputs.length > 1,
      takeTurns(job.sources, options.processingTimeColumn !== undefined),
    );
    this.printer = createPrinter(options.format, job.outputType, zone, this.notes);
    this.interruption = new Interruption(io);
  }

  /** Every source of the job, with its inputs. `written` has the real paths of the files that the run writes. */
  listSources(args: readonly string[], written: readonly (string | undefined)[] = []): ListedSource[] {
    const { io, notes, interruption, job } = this;
    const paths = assignPaths(
      args,
      job.sources.map(({ name }) => name),
    );
    return job.sources.map((source) => {
      const own = paths.get(source.name);
      if (!own) this.status.note(`The source ${showValue(source.name)} has no input, so it has no rows.`);
      const inputs = own ? listInputs(own, { io, notes, interruption, written }) : [];
      this.inputs = this.inputs.concat(inputs);
      return { ...source, inputs };
    });
  }

  openRows(
    sources: readonly ListedSource[],
    resumeOf?: (source: ListedSource) => Partial<RowSettings>,
  ): Promise<{ rows: RowQueue; types: Map<string | undefined, StructType> }> {
    const { options, zone, notes, summary } = this;
    const clockColumn = options.processingTimeColumn;
    const onMalformed = (): void => void summary.malformedRows++;
    const settings = { options, zone, notes, clockColumn, loadDecoder, onMalformed };
    return openSources(sources, settings, resumeOf);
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
