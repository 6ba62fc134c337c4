import type { StepNode } from '../../job/plan.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import { projection } from '../../schema/rows/projection.js';
import { toWire, type Wire } from '../wire.js';
import { IncomingRows } from './incoming-rows.js';
import { StepChain } from './step-chain.js';

/** Runs the functions of map, flatMap, filter and withColumn. */
export class StepTask {
  private readonly chain: StepChain;
  private readonly incoming: IncomingRows;

  constructor(last: StepNode) {
    this.chain = new StepChain(last);
    this.incoming = new IncomingRows(this.chain.input.shape.type!, undefined);
  }

  init(): void {
    // A step has no state to declare.
  }

  /** For each row, the new columns of the rows that it becomes, as JSON text. */
  apply(wires: readonly Wire[]): string[][] {
    const { newType, steps } = this.chain;
    const [codec, newColumnsOf] = [codecFor(newType), projection(newType.fieldNames())];
    const textOf = (row: unknown): string =>
      JSON.stringify(toWire(newType, codec.encode(newColumnsOf(row as Record<string, unknown>))));
    this.incoming.add(wires);
    return this.incoming
      .take()
      .map((row) => steps.reduce<readonly unknown[]>((rows, { apply }) => apply(rows), [row]).map(textOf));
  }
}
