import { SparkError } from '../../errors/spark-error.js';
import { formatDecimal, parseDecimal } from '../../types/decimal.js';

/** Far beyond any SQL decimal, and small enough that writing the digits out is cheap. */
const LARGEST_SCALE = 1000;

/** An exact decimal number, as DECIMAL columns give and take. It keeps its trailing zeros. */
export class Decimal {
  // An own property, so that deep comparisons in tests tell two decimals apart.
  private readonly text: string;

  /** @example new Decimal('19.90') */
  constructor(value: string | number | bigint) {
    const written = parseDecimal(String(value));
    if (!written || Math.abs(written.scale) > LARGEST_SCALE) {
      throw new SparkError('INVALID_ARGUMENT', `'${value}' is not a decimal number.`);
    }
    this.text = formatDecimal(written.unscaled, written.scale);
  }

  /** All the digits, with no exponent. */
  toString(): string {
    return this.text;
  }

  /** The digits as a string, so that JSON loses none. */
  toJSON(): string {
    return this.text;
  }

  /** The nearest `number`. */
  toNumber(): number {
    return Number(this.text);
  }

  /** The nearest `number`, for arithmetic and comparisons. */
  valueOf(): number {
    return this.toNumber();
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Decimal(${this.text})`;
  }
}
