import { showValue } from '../../support/show-value.js';
import { Mismatch } from '../../schema/codecs/codec.js';
import type { Note } from '../notes.js';

/** What a text means under each way of writing that it fits. */
export type Readings<Choice extends string, Value> = Partial<Record<Choice, Value>>;

/** Thrown at the first ambiguous value, to have the rows ahead searched for one that settles it. */
export class NeedsSurvey extends Error {}

export interface Survey {
  stage: 'not begun' | 'under way' | 'done';
  /** The line that is being read. */
  line: number;
}

interface Settled<Choice> {
  readonly choice: Choice;
  readonly text: string;
  readonly line: number;
}

/** A way of writing that a file keeps to, such as the order of day and month. Each column may have its own. */
export class Convention<Choice extends string> {
  private readonly columns = new Map<string, Settled<Choice>>();
  private isNoted = false;

  constructor(
    private readonly flag: string,
    private readonly given: Choice | undefined,
    /** Each continues "has ...". */
    private readonly meanings: Record<Choice, string>,
    private readonly survey: Survey,
    private readonly note: Note,
  ) {}

  /** `usual` is taken where nothing in the file speaks against it. */
  choose<Value>(column: string, text: string, readings: Readings<Choice, Value>, usual?: Choice): Value {
    const choices = Object.keys(readings) as Choice[];
    const { given, flag, meanings } = this;
    if (given) {
      if (choices.includes(given)) return readings[given]!;
      throw mismatch(text, `has ${meanings[choices[0]!]}, against ${flag} ${given}. Correct one of them`);
    }
    let settled = this.columns.get(column);
    if (!settled) {
      if (choices.length > 1 && this.survey.stage === 'not begun') throw new NeedsSurvey();
      if (choices.length > 1 && this.survey.stage === 'under way') return readings[choices[0]!]!;
      const here = { text, line: this.survey.line };
      settled =
        choices.length > 1 ? this.fromElsewhere(here, choices, usual) : { ...here, choice: choices[0]! };
      this.columns.set(column, settled);
    }
    const { choice } = settled;
    const witness = (): string => `${showValue(settled.text)} on line ${settled.line}`;
    if (!choices.includes(choice)) {
      throw mismatch(
        text,
        `has ${meanings[choices[0]!]}, but ${witness()} was read with ${meanings[choice]}. Write them alike, or give ${flag}`,
      );
    }
    if (choices.length > 1 && choice !== usual && !this.isNoted && this.survey.stage === 'done') {
      this.isNoted = true;
      this.note(
        `${showValue(text)} is read with ${meanings[choice]}, like ${witness()}. ${flag} overrides that.`,
      );
    }
    return readings[choice]!;
  }

  private fromElsewhere(
    here: { text: string; line: number },
    choices: Choice[],
    usual: Choice | undefined,
  ): Settled<Choice> {
    const others = [...this.columns.values()];
    const [first = usual && { ...here, choice: usual }] = others;
    const agree = first && others.every(({ choice }) => choice === first.choice);
    if (agree && choices.includes(first.choice) && (usual ?? first.choice) === first.choice) return first;
    throw mismatch(
      here.text,
      `could have ${choices.map((choice) => this.meanings[choice]).join(' or ')}. ` +
        `Say which with ${choices.map((choice) => `${this.flag} ${choice}`).join(' or ')}`,
    );
  }
}

/** `problem` continues "is 'text', which ...". */
export function mismatch(text: string, problem: string): Mismatch {
  return new Mismatch('BAD_CELL', `is ${showValue(text)}, which ${problem}.`);
}
