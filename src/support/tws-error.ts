const BRAND = Symbol.for('tws-tester.TwsError');

/** The one error class that this package throws. An error from your own code comes out unchanged. */
export class TwsError extends Error {
  override readonly name = 'TwsError';

  /** Spark's name for this error where Spark has one, such as `'ILLEGAL_STATE_STORE_VALUE.NULL_VALUE'`. */
  readonly condition: string;

  constructor(condition: string, message: string) {
    super(`[${condition}] ${message}`);
    this.condition = condition;
    Object.defineProperty(this, BRAND, { value: true });
  }

  // The ESM and CommonJS copies of this package can meet in one process.
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== TwsError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}
