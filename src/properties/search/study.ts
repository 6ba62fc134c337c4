import type { Job } from '../../job/job.js';
import type { AtomicType } from '../../schema/types/data-type.js';
import { eavesdrop, NUMBER_MARKER, WORD_MARKER, type Heard } from '../dictionary/eavesdrop.js';
import type { Term } from '../dictionary/dictionary.js';
import { drawnFields, fixed, overlaid, type Drawn } from '../streams/drawn.js';
import { drawnNumber, isNumeric, numberIn } from '../streams/number-styles.js';
import { workOf, type PlannedRow, type PlannedStream } from '../streams/planned-row.js';
import { fitsText, isText } from '../streams/word-styles.js';
import { behaviourOf, withoutNumbers } from './behaviour.js';
import type { Workshop } from './drafter.js';
import { AMOUNTS, DURATIONS, edgeOn, isRound } from './edges.js';

const WORDS_A_STUDY = 8;
/** Means nothing to a job either, and sorts before the words that the marker sorts after. */
const OTHER_MARKER = '!';

/** Learns what the job's text does not show, by changing one thing in the last row of a stream and watching the job. */
export class Study {
  work = 0;
  /** Streams with a value on or beside an edge that was found. */
  readonly finds: PlannedStream[] = [];
  private readonly last: PlannedRow;

  constructor(
    private readonly job: Job,
    private readonly workshop: Omit<Workshop, 'sources'>,
    /** Its last batch has a row. */
    private readonly stream: PlannedStream,
  ) {
    this.last = stream.at(-1)!.rows.at(-1)!;
  }

  /** One column, or one clock. */
  anything(): void {
    const { freeColumns, layout } = this.last.maker;
    const subjects = freeColumns.flatMap(({ name, type }): [number, () => void][] => {
      const weight = layout.keyColumns.includes(name) ? 0.3 : 1;
      if (isText(type)) return [[weight, () => this.words(name, type)]];
      return isNumeric(type) ? [[weight, () => this.numbers(name, type)]] : [];
    });
    this.workshop.dice.weighted([...subjects, [0.5, () => this.eventTime()], [0.3, () => this.clock()]])();
  }

  /** Notes what the job looks a column's value up in. */
  listen(name: string, marker: Term, value: unknown = marker): Heard {
    const { dictionary } = this.workshop;
    const heard = eavesdrop(
      marker,
      (code) => dictionary.isJobCode(code),
      () => this.behaviour(this.withCell(name, fixed(value))),
    );
    // A table that the job builds from its rows has nothing to teach.
    const own = new Set(
      this.stream.flatMap(({ rows }) => rows.flatMap(({ fields }) => Object.values(fields))),
    );
    const shapes = this.keepsForm ? [] : heard.shapes;
    for (const term of [...heard.terms, ...shapes])
      if (!own.has(term)) dictionary.add({ term, kind: 'compared', names: [name] });
    for (const clue of heard.clues) if (!own.has(clue.term)) dictionary.add(clue);
    return heard;
  }

  /** A word to which the job answers otherwise than to nonsense is one that it compares the column with. */
  words(name: string, type: AtomicType, count = WORDS_A_STUDY): void {
    const { dice, dictionary } = this.workshop;
    this.listen(name, WORD_MARKER);
    const settled = new Set([
      ...dictionary.words('compared', name),
      ...this.stream.flatMap(({ rows }) => rows.map(({ fields }) => fields[name])),
    ]);
    const untried = (words: readonly string[]): string[] =>
      dice.some(
        words.filter((word) => !settled.has(word) && fitsText(type, word)),
        count,
      );
    const named = [...dictionary.words('guessed', name), ...dictionary.words('mentioned', name)];
    const others = (['compared', 'mentioned', 'guessed'] as const).flatMap((kind) => dictionary.words(kind));
    const candidates = new Set([...untried(named), ...(this.keepsForm ? [] : untried(others))]);
    if (candidates.size === 0) return;
    const answerTo = (word: string): string => this.behaviour(this.withCell(name, fixed(word))).toLowerCase();
    const toNonsense = [WORD_MARKER, OTHER_MARKER].map((marker) => [marker, answerTo(marker)] as const);
    const telling = [...candidates].filter((word) => {
      const answer = sorted(answerTo(word));
      return toNonsense.every(
        ([marker, usual]) => sorted(usual.replaceAll(marker, () => word.toLowerCase())) !== answer,
      );
    });
    // A job that answers each word in its own way takes a length or a hash.
    if (telling.length > 8 && telling.length > candidates.size * 0.6) return;
    for (const term of telling) dictionary.add({ term, kind: 'compared', names: [name] });
  }

  numbers(name: string, type: AtomicType): void {
    const { dice, dictionary } = this.workshop;
    const marker = numberIn(type, NUMBER_MARKER);
    if (typeof marker === 'number') this.listen(name, marker);
    const scale = AMOUNTS.filter((amount) => numberIn(type, amount) !== undefined);
    const edge = this.edge(scale.slice(dice.pick([0, 1, dice.between(0, scale.length - 1)])), (number) =>
      this.withCell(name, drawnNumber(type, number)),
    );
    if (edge === undefined) return;
    // An edge that is not round is mostly a limit less the rows before it.
    const isAlone = this.stream.length === 1 && this.stream[0]!.rows.length === 1;
    const term = [edge - 1, edge].find(isRound) ?? (isAlone ? edge : undefined);
    if (term !== undefined) dictionary.add({ term, kind: 'compared', names: [name] });
  }

  /** Text from examples gains only words that go with its column, since the job may parse it. */
  private get keepsForm(): boolean {
    return this.last.maker.given.samples.length > 0;
  }

  private eventTime(): void {
    const earlier = this.stream.flatMap(({ rows }) => rows).slice(0, -1);
    const from = earlier.findLast(({ keyText }) => keyText === this.last.keyText)?.time;
    if (from !== undefined && this.last.time !== undefined)
      this.duration((gap) => this.withLast(this.last.at(from + gap)));
  }

  private clock(): void {
    const from = this.stream.at(-2)?.processingTime;
    if (from !== undefined)
      this.duration((gap) => this.stream.with(-1, { ...this.stream.at(-1)!, processingTime: from + gap }));
  }

  private duration(streamAt: (gap: number) => PlannedStream): void {
    const edge = this.edge(DURATIONS, streamAt);
    const ms = edge === undefined ? undefined : [edge - 1, edge].find((each) => each >= 100 && isRound(each));
    if (ms !== undefined) this.workshop.dictionary.addDuration(ms);
  }

  private edge(scale: readonly number[], streamAt: (number: number) => PlannedStream): number | undefined {
    const edge = edgeOn(scale, (number) => {
      const behaviour = this.behaviour(streamAt(number));
      // That a sum of huge values overflows is for the option extremes to find.
      return /OUT_OF_(BOUNDS|RANGE)|EXCEEDS_SAFE/.test(behaviour)
        ? undefined
        : sorted(withoutNumbers(behaviour));
    });
    if (edge !== undefined) this.finds.push(streamAt(edge - 1), streamAt(edge));
    return edge;
  }

  private behaviour(stream: PlannedStream): string {
    this.work += workOf(stream);
    return behaviourOf(this.job, stream);
  }

  private withCell(name: string, cell: Drawn): PlannedStream {
    return this.withLast(this.last.with(overlaid(this.last.drawn, drawnFields([[name, cell]]))));
  }

  private withLast(row: PlannedRow): PlannedStream {
    const batch = this.stream.at(-1)!;
    return this.stream.with(-1, { ...batch, rows: batch.rows.with(-1, row) });
  }
}

/** Its parts in one order, since a word also decides where its key and its map entry stand. */
const sorted = (behaviour: string): string => behaviour.split(/[\n,]/).sort().join();
