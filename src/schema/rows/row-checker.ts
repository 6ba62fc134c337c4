import { showValue } from '../../support/show-value.js';
import { codecFor } from '../codecs/codec-for.js';
import { explainMismatch } from '../codecs/codec.js';
import { toStructType, type StructType } from '../types/data-type.js';

/** Checks and copies rows against a schema option, such as `inputStructType`. */
export class RowChecker {
  private readonly codec;

  private constructor(
    private readonly option: string,
    readonly type: StructType,
  ) {
    this.codec = codecFor(type);
  }

  static optional(option: string, schema: unknown): RowChecker | undefined {
    return schema === undefined ? undefined : new RowChecker(option, toStructType(option, schema));
  }

  /** `source` says where the row came from. It is called only if the row does not fit. */
  copy(row: unknown, source: () => string): unknown {
    try {
      return this.codec.decode(this.codec.encode(row));
    } catch (error) {
      throw this.explain(error, row, source());
    }
  }

  copyAll(rows: readonly unknown[], source: (index: number) => string): unknown[] {
    const { codec } = this;
    const copies: unknown[] = [];
    try {
      for (const row of rows) copies.push(codec.decode(codec.encode(row)));
    } catch (error) {
      throw this.explain(error, rows[copies.length], source(copies.length));
    }
    return copies;
  }

  private explain(error: unknown, row: unknown, source: string): unknown {
    return explainMismatch(`${source}, ${showValue(row)}, does not fit ${this.option}`, error, 'the row');
  }
}
