import type { Condition } from '../../errors/conditions.js';
import { SparkError } from '../../errors/spark-error.js';
import { isDate } from '../../platform/realms.js';
import { Decimal } from './decimal.js';

const LONGEST_QUOTE = 40;

/** A JavaScript value that cannot become a SQL value. Its place is added as the stack unwinds. */
export class Misfit extends Error {
  readonly #condition: Condition;
  #path = '';

  constructor(reason: string, condition: Condition = 'INVALID_ARGUMENT') {
    super(reason);
    this.#condition = condition;
  }

  /** Notes that `error`, if it is a misfit, arose in a field or at an index. */
  static inside(step: string | number, error: unknown): unknown {
    if (error instanceof Misfit) {
      error.#path = (typeof step === 'number' ? `[${step}]` : `.${step}`) + error.#path;
    }
    return error;
  }

  /** The error for users, where `subject` names the whole value, such as `Row 3`. */
  static report(subject: string, error: unknown): unknown {
    if (!(error instanceof Misfit)) return error;
    const field = error.#path && `, field \`${error.#path.replace(/^\./, '')}\``;
    return new SparkError(error.#condition, `${subject}${field}: ${error.message}`);
  }
}

/** Converts each item, and notes the place of one that does not fit. */
export function mapInside<Item, Result>(
  items: readonly Item[],
  stepOf: (item: Item, index: number) => string | number,
  convert: (item: Item, index: number) => Result,
): Result[] {
  // Unlike `map`, `from` visits the holes of a sparse array.
  return Array.from(items, (item, index) => {
    try {
      return convert(item, index);
    } catch (error) {
      throw Misfit.inside(stepOf(item, index), error);
    }
  });
}

export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'string') {
    const shown = value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value;
    return `the string ${JSON.stringify(shown)}`;
  }
  if (value instanceof Decimal) return `the decimal ${value.toString()}`;
  if (isDate(value)) return Number.isNaN(value.getTime()) ? 'an invalid Date' : 'a Date';
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object') return `an object (${tagOf(value)})`;
  return `the ${typeof value} ${String(value)}`;
}

/** An object whose properties are its data: a literal, or an instance of a user's class. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return tagOf(value) === 'Object' && !(value instanceof Decimal);
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}
