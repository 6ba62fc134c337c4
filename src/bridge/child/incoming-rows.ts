import { RowChecker } from '../../schema/rows/row-checker.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import { explainMismatch, type Stored } from '../../schema/codecs/codec.js';
import { compareStored } from '../../schema/codecs/compare-stored.js';
import type { StructType } from '../../schema/types/data-type.js';
import { columnTypeOf } from '../spark-type.js';
import { fromWire, type Wire } from '../wire.js';

const source = (): string => 'A row from Spark';

/** Gathers the rows of one key, checked as the tester checks them. */
export class IncomingRows {
  /** Only where the schema says more than Spark has checked. */
  private readonly checker: RowChecker | undefined;
  private rows: unknown[] = [];
  private places: Stored[] = [];

  constructor(
    private readonly rowType: StructType,
    private readonly orderType: StructType | undefined,
  ) {
    if (!rowType.equals(columnTypeOf(rowType)))
      this.checker = RowChecker.optional('inputStructType', rowType);
  }

  add(wires: readonly Wire[]): void {
    const { rowType, orderType, checker } = this;
    const codec = codecFor(rowType);
    try {
      for (const wire of wires) {
        if (orderType) this.places.push(fromWire(orderType, (wire as Wire[])[0]));
        const row = codec.decode(fromWire(rowType, orderType ? (wire as Wire[])[1] : wire));
        this.rows.push(checker ? checker.copy(row, source) : row);
      }
    } catch (error) {
      throw explainMismatch(source(), error, 'the row');
    }
  }

  take(): unknown[] {
    const { rows, places, orderType } = this;
    [this.rows, this.places] = [[], []];
    if (!orderType) return rows;
    return [...rows.keys()]
      .sort((a, b) => compareStored(orderType, places[a]!, places[b]!))
      .map((index) => rows[index]);
  }
}
