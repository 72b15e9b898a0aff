import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { isDate, isMap } from '../../platform/realms.js';
import { Decimal } from './decimal.js';
import { describeValue, isRecord } from './misfit.js';

/** A field's position, from zero, or its name. */
type Key = number | string;

/**
 * Values in order, with or without names. They are also properties: `row[0]`, `row.age`. A field's
 * name hides a method or a position that is spelled the same.
 *
 * A typed getter throws if the value is NULL or of another type. Ask `isNullAt` first, or use `get`.
 *
 * @example new Row('Ada', null, 36); Row.fromObject({ name: 'Ada', age: 36 })
 */
export class Row {
  readonly [key: Key]: unknown;
  readonly #values: readonly unknown[];
  #names: readonly string[] | undefined;

  /** A row with named fields, in the order of the object's properties. */
  static fromObject(fields: object): Row {
    if (isRecord(fields)) return Row.named(Object.keys(fields), Object.values(fields));
    const message = `Row.fromObject takes an object, not ${describeValue(fields)}.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }

  /**
   * Only the names are enumerable, so `{ ...row }` is the object that `collect` gives.
   * @internal
   */
  static named(names: readonly string[], values: readonly unknown[]): Row {
    const row = new Row(...values);
    row.#names = names;
    values.forEach((_, index) => Object.defineProperty(row, index, { enumerable: false }));
    names.forEach((name, index) => expose(row, name, values[index]));
    return row;
  }

  /**
   * Static, so that no field's name can hide it.
   * @internal
   */
  static entriesOf(row: Row): [string, unknown][] {
    return row.#values.map((value, index) => [row.#names?.[index] ?? `_${index + 1}`, value]);
  }

  constructor(...values: unknown[]) {
    this.#values = values;
    values.forEach((value, index) => expose(this, index, value));
  }

  /** The number of fields. */
  size(): number {
    return this.#values.length;
  }

  /** @example row.get<string | null>('name') */
  get<Result = unknown>(key: Key): Result {
    return this.#values[this.#indexOf(key)] as Result;
  }

  fieldIndex(name: string): number {
    return this.#indexOf(name);
  }

  isNullAt(key: Key): boolean {
    return this.#values[this.#indexOf(key)] == null;
  }

  getBoolean(key: Key): boolean {
    return this.#typed(key, 'a boolean', (value) => typeof value === 'boolean');
  }

  getString(key: Key): string {
    return this.#typed(key, 'a string', (value) => typeof value === 'string');
  }

  /** A whole number that a `number` holds exactly. */
  getInt(key: Key): number {
    return Number(
      this.#typed(key, 'a whole number within ±2^53', (value) =>
        Number.isSafeInteger(typeof value === 'bigint' ? Number(value) : value),
      ),
    );
  }

  getLong(key: Key): bigint {
    const isWhole = (value: unknown) => typeof value === 'bigint' || Number.isSafeInteger(value);
    return BigInt(this.#typed<number | bigint>(key, 'a whole number', isWhole));
  }

  getDouble(key: Key): number {
    return this.#typed(key, 'a number', (value) => typeof value === 'number');
  }

  getDecimal(key: Key): Decimal {
    return this.#typed(key, 'a Decimal', (value) => value instanceof Decimal);
  }

  getTimestamp(key: Key): Date {
    return this.#typed(key, 'a Date', (value) => isDate(value));
  }

  getList<Element = unknown>(key: Key): Element[] {
    return this.#typed(key, 'an array', Array.isArray);
  }

  getMap<MapKey = unknown, MapValue = unknown>(key: Key): Map<MapKey, MapValue> {
    return this.#typed(key, 'a Map', (value) => isMap(value));
  }

  /** The fields as a plain object. Those with no name are called `_1`, `_2` and so on. */
  asDict(): Record<string, unknown> {
    return Object.fromEntries(Row.entriesOf(this));
  }

  toJSON(): unknown {
    return this.#names ? Object.fromEntries(Row.entriesOf(this)) : [...this];
  }

  [Symbol.iterator](): Iterator<unknown> {
    return this.#values.values();
  }

  get [Symbol.toStringTag](): string {
    return 'Row';
  }

  #indexOf(key: Key): number {
    const names = this.#names ?? [];
    const index = typeof key === 'string' ? names.indexOf(key) : key;
    if (Number.isInteger(index) && index >= 0 && index < this.#values.length) return index;
    const advice =
      typeof key === 'string'
        ? didYouMean(key, names)
        : ` It has ${this.#values.length}, which count from 0.`;
    throw new SparkError('FIELD_NOT_FOUND', `The row has no field \`${key}\`.${advice}`);
  }

  #typed<Result>(key: Key, expected: string, fits: (value: unknown) => boolean): Result {
    const value = this.#values[this.#indexOf(key)];
    if (fits(value)) return value as Result;
    const message = `The field \`${key}\` is ${describeValue(value)}, not ${expected}.`;
    throw new SparkError(value == null ? 'ROW_VALUE_IS_NULL' : 'INVALID_ARGUMENT', message);
  }
}

function expose(row: Row, key: Key, value: unknown): void {
  Object.defineProperty(row, key, { value, enumerable: true, configurable: true });
}
