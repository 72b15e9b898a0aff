/** Equality and order of JavaScript values by what they hold, as Python has them for tuples. */
import { SparkError } from '../../errors/spark-error.js';
import { compareBytes, compareDoubles, compareStrings } from '../../types/compare.js';
import { parseDecimal } from '../../types/decimal.js';
import { isBytes, isDate, isMap } from '../../platform/realms.js';
import { Decimal } from './decimal.js';
import { describeValue, isRecord } from './misfit.js';
import { Row } from './row.js';
import { microsecondsOf } from './timestamp.js';

/** Text that is equal for equal values. `1`, `1n` and `Decimal(1.0)` are one value. */
export function contentKey(value: unknown): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number') return String(Number.isInteger(value) ? BigInt(value) : value);
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (value instanceof Decimal)
    return value
      .toString()
      .replace(/(?<=\.\d*)0+$/, '')
      .replace(/\.$/, '');
  if (isDate(value)) return `@${microsecondsOf(value)}`;
  if (isBytes(value)) return `<${value.join()}>`;
  if (isTuple(value)) return `[${Array.from(value, contentKey).join()}]`;
  const entries = contentEntries(value);
  if (entries && !isOpaque(value)) return `{${entries.map(contentKey).sort().join()}}`;
  throw new SparkError(
    'INVALID_ARGUMENT',
    `Values such as ${describeValue(value)} cannot be compared.`,
  );
}

/** The entries of a `Map` or of a plain object. */
export function contentEntries(value: unknown): [unknown, unknown][] | undefined {
  if (isMap(value)) return [...value];
  return isRecord(value) ? Object.entries(value) : undefined;
}

/** Ascending, with NULL first and NaN last, as in SQL. */
export function compareContents(a: unknown, b: unknown): number {
  if (a == null || b == null) return Number(b == null) - Number(a == null);
  if (typeof a === 'string' && typeof b === 'string') return compareStrings(a, b);
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  if (isNumber(a) && isNumber(b))
    return compareDoubles(Number(a), Number(b)) || compareDigits(a, b);
  if (isDate(a) && isDate(b)) return compareContents(microsecondsOf(a), microsecondsOf(b));
  if (isBytes(a) && isBytes(b)) return compareBytes(a, b);
  if (isTuple(a) && isTuple(b)) return compareTuples([...a], [...b]);
  const message = `There is no order between ${describeValue(a)} and ${describeValue(b)}.`;
  throw new SparkError('INVALID_ARGUMENT', message);
}

export function isNumber(value: unknown): value is number | bigint | Decimal {
  return typeof value === 'number' || typeof value === 'bigint' || value instanceof Decimal;
}

export function isTuple(value: unknown): value is readonly unknown[] | Row {
  return Array.isArray(value) || value instanceof Row;
}

/** An instance of a class that shows none of its data, which would pass for every other. */
function isOpaque(value: unknown): boolean {
  if (!isRecord(value) || Object.keys(value).length > 0) return false;
  return ![Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);
}

/** Orders two numbers that round to the same double. */
function compareDigits(a: number | bigint | Decimal, b: number | bigint | Decimal): number {
  const [first, second] = [a, b].map((value) => parseDecimal(contentKey(value)));
  if (!first || !second) return 0;
  const scale = Math.max(first.scale, second.scale);
  const [x, y] = [first, second].map(
    (written) => BigInt(written.unscaled) * 10n ** BigInt(scale - written.scale),
  );
  return Math.sign(Number(x - y));
}

function compareTuples(a: readonly unknown[], b: readonly unknown[]): number {
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    const order = compareContents(a[index], b[index]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}
