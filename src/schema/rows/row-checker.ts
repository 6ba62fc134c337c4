import { showValue } from '../../support/show-value.js';
import { codecFor } from '../codecs/codec-for.js';
import { explainMismatch } from '../codecs/codec.js';
import { toStructType, type StructType } from '../types/data-type.js';

/** Checks and copies rows against a schema option, such as `inputStructType`. */
export class RowChecker {
  private readonly checkAndCopy: (row: unknown) => unknown;

  private constructor(
    private readonly option: string,
    readonly type: StructType,
  ) {
    const codec = codecFor(type);
    this.checkAndCopy = codec.copy ?? ((row) => codec.decode(codec.encode(row)));
  }

  static of(option: string, schema: unknown): RowChecker {
    return new RowChecker(option, toStructType(option.replace(/^the /, 'The '), schema));
  }

  static optional(option: string, schema: unknown): RowChecker | undefined {
    return schema === undefined ? undefined : RowChecker.of(option, schema);
  }

  /** `source` says where the row came from. It is called only if the row does not fit. */
  copy(row: unknown, source: () => string): unknown {
    try {
      return this.checkAndCopy(row);
    } catch (error) {
      throw this.explain(error, row, source());
    }
  }

  copyAll(rows: readonly unknown[], source: (index: number) => string): unknown[] {
    const { checkAndCopy } = this;
    const copies: unknown[] = [];
    try {
      for (const row of rows) copies.push(checkAndCopy(row));
    } catch (error) {
      throw this.explain(error, rows[copies.length], source(copies.length));
    }
    return copies;
  }

  private explain(error: unknown, row: unknown, source: string): unknown {
    return explainMismatch(`${source}, ${showValue(row)}, does not fit ${this.option}`, error, 'the row');
  }
}
