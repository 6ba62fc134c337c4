import { codecFor } from '../../schema/codecs/codec-for.js';
import { explainMismatch, NOT_NULLABLE, type Codec } from '../../schema/codecs/codec.js';
import { projection } from '../../schema/rows/projection.js';
import { RowChecker } from '../../schema/rows/row-checker.js';
import { Row } from '../../schema/rows/row.js';
import { toType } from '../../schema/types/data-type.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isIterableObject, isObject } from '../../support/value-kinds.js';
import { emittedBy } from '../callback-checks.js';
import type { ProcessorSchemas } from './define-processor.js';
import type { Emitted } from './stateful-processor.js';

/** Holds a defined processor's keys and rows to its schemas, so that its types tell the truth. */
export class DefinitionChecks {
  readonly schemas: ProcessorSchemas;
  private readonly keyCodec: Codec | undefined;
  private readonly inputChecker: RowChecker | undefined;
  private readonly outputChecker: RowChecker | undefined;
  private readonly pick: ReturnType<typeof projection> | undefined;

  constructor({
    keyType,
    inputStructType,
    outputStructType,
  }: Partial<Record<'keyType' | 'inputStructType' | 'outputStructType', unknown>>) {
    this.keyCodec = keyType === undefined ? undefined : codecFor(toType('keyType', keyType));
    this.inputChecker = RowChecker.optional("the processor's inputStructType", inputStructType);
    this.outputChecker = RowChecker.optional("the processor's outputStructType", outputStructType);
    this.schemas = { inputType: this.inputChecker?.type, outputType: this.outputChecker?.type };
    this.pick = this.inputChecker && projection(this.inputChecker.type.fieldNames());
  }

  key(key: unknown): unknown {
    const { keyCodec } = this;
    if (!keyCodec) return key;
    if (key === null) {
      throw new TwsError(
        NOT_NULLABLE,
        "The key is null, which the processor's keyType does not allow. Filter such rows out before it, or leave keyType out.",
      );
    }
    try {
      return keyCodec.decode(keyCodec.encode(key));
    } catch (error) {
      throw explainMismatch(
        `The key ${showValue(key)} does not fit the processor's keyType`,
        error,
        'the key',
      );
    }
  }

  /** The rows can still be read only once. */
  input(key: unknown, rows: Iterable<unknown>): Iterable<unknown> {
    const { inputChecker, pick } = this;
    if (!inputChecker) return rows;
    const source = (): string => `A row of key ${showValue(key)}`;
    const columnsOf = (row: unknown): unknown =>
      row instanceof Row && row.fieldNames()
        ? pick!(row.asDict())
        : isObject(row) && !isIterableObject(row)
          ? pick!(row)
          : row;
    const iterator = rows[Symbol.iterator]();
    const checked: IterableIterator<unknown> = {
      next() {
        const step = iterator.next();
        return step.done ? step : { done: false, value: inputChecker.copy(columnsOf(step.value), source) };
      },
      [Symbol.iterator]() {
        // This is where a second pass is noticed.
        rows[Symbol.iterator]();
        return checked;
      },
    };
    return checked;
  }

  output(handler: string, key: unknown, result: Emitted<unknown>): Emitted<unknown> {
    const { outputChecker } = this;
    if (!outputChecker) return result;
    const source = (): string => `A row that ${handler} emitted for key ${showValue(key)}`;
    const rows: unknown[] = [];
    for (const row of emittedBy(handler, result)) rows.push(outputChecker.copy(row, source));
    return rows;
  }
}
