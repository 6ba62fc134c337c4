/** Thrown at the first value that could be read in two ways, to have the rows ahead searched for one that settles it. */
export class NeedsSurvey extends Error {
  constructor(readonly topic: Topic) {
    super();
  }
}

type Topic = 'conventions' | 'names';

/** The look ahead of one file. There is at most one for each topic. */
export class Survey {
  isUnderWay = false;
  /** The line that is being read. */
  line = 0;
  readonly done = new Set<Topic>();
  /** Called after each look ahead. */
  readonly listeners: (() => void)[] = [];

  require(topic: Topic): void {
    if (!this.isUnderWay && !this.done.has(topic)) throw new NeedsSurvey(topic);
  }

  /** Reads records only for what they show about the file. */
  async during(observe: () => unknown): Promise<void> {
    this.isUnderWay = true;
    await observe();
    this.isUnderWay = false;
    for (const listener of this.listeners) listener();
  }
}
