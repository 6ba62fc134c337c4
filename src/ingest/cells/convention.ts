import { showValue } from '../../support/show-value.js';
import { Mismatch } from '../../schema/codecs/codec.js';
import type { Survey } from './survey.js';

/** What a text means under each way of writing that it fits. */
export type Readings<Choice extends string, Value> = Partial<Record<Choice, Value>>;

/** The condition of a mismatch that only the user can settle. Its row is not malformed, so it is never skipped. */
export const NEEDS_DECISION = 'NEEDS_DECISION';

interface Settled<Choice> {
  readonly choice: Choice;
  readonly text: string;
  readonly line: number;
}

/** A way of writing that a file keeps to, such as the order of day and month. Each column may have its own. */
export class Convention<Choice extends string> {
  private readonly columns = new Map<string, Settled<Choice>>();
  private readonly choicesMade = new Set<Choice>();
  private isNoted = false;

  constructor(
    private readonly flag: string,
    private readonly given: Choice | undefined,
    /** Each continues "has ...". */
    private readonly meanings: Record<Choice, string>,
    private readonly survey: Survey,
    private readonly note: (message: string) => void,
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
      if (choices.length > 1) this.survey.require('conventions');
      if (choices.length > 1 && this.survey.isUnderWay) return readings[choices[0]!]!;
      const here = { text, line: this.survey.line };
      settled =
        choices.length > 1 ? this.fromElsewhere(here, choices, usual) : { ...here, choice: choices[0]! };
      this.columns.set(column, settled);
      this.choicesMade.add(settled.choice);
    }
    const { choice } = settled;
    const witness = (): string => `${showValue(settled.text)} on line ${settled.line}`;
    if (!choices.includes(choice)) {
      throw mismatch(
        text,
        `has ${meanings[choices[0]!]}, but ${witness()} was read with ${meanings[choice]}. Write them alike, or give ${flag}`,
      );
    }
    if (
      choices.length > 1 &&
      choice !== usual &&
      !this.isNoted &&
      !this.survey.isUnderWay &&
      this.survey.done.has('conventions')
    ) {
      this.isNoted = true;
      this.note(
        `${showValue(text)} is read with ${meanings[choice]}, like ${witness()}. ${flag} overrides that.`,
      );
    }
    return readings[choice]!;
  }

  /** Whether a text that fits `choice` is read that way from now on, with nothing more to say. */
  isSettled(column: string, choice: Choice, usual?: Choice): boolean {
    if (this.given) return this.given === choice;
    return this.columns.get(column)?.choice === choice && (choice === usual || this.isNoted);
  }

  private fromElsewhere(
    here: { text: string; line: number },
    choices: Choice[],
    usual: Choice | undefined,
  ): Settled<Choice> {
    const [first = usual && { ...here, choice: usual }] = this.columns.values();
    const agree = first && this.choicesMade.size <= 1;
    if (agree && choices.includes(first.choice) && (usual ?? first.choice) === first.choice) return first;
    throw mismatch(
      here.text,
      `could have ${choices.map((choice) => this.meanings[choice]).join(' or ')}. ` +
        `Say which with ${choices.map((choice) => `${this.flag} ${choice}`).join(' or ')}`,
      NEEDS_DECISION,
    );
  }
}

/** `problem` continues "is 'text', which ...". */
export function mismatch(text: string, problem: string, condition = 'BAD_CELL'): Mismatch {
  return new Mismatch(condition, `is ${showValue(text)}, which ${problem}.`);
}
