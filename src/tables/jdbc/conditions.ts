/**
 * The WHERE clause of a scan. The query checks its filters again, so a condition may let too many
 * rows through. It must never lose one that Spark's comparison would keep.
 */
import type { ScanFilter } from '../../logical/scan-filter.js';
import { dayOfMicros, MICROS_PER_DAY } from '../../types/calendar.js';
import { arrayType, sameType, TIMESTAMP_NTZ, withoutLengths } from '../../types/data-type.js';
import type { DataType, Field } from '../../types/data-type.js';
import { addExact, type Exact } from '../../types/exact.js';
import { isValidUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { scaleOf, type SourceColumn, typeOfColumn } from './columns.js';
import { quoteName } from './names.js';
import { FIRST_DAY, LAST_DAY } from './read-values.js';
import { parameterOf, postgresType } from './write-values.js';

export class Conditions {
  /** For `$1`, `$2` and so on. */
  readonly values: unknown[] = [];
  readonly #conditions: string[] = [];

  /** `isUtf8` is of the database: only then do its strings sort, byte by byte, as Spark's do. */
  constructor(private readonly isUtf8: boolean) {}

  get clause(): string {
    return this.#conditions.length === 0 ? '' : `WHERE ${this.#conditions.join(' AND ')}`;
  }

  addFilter(column: SourceColumn, { type }: Field, { test, values }: ScanFilter): void {
    const name = quoteName(column.name);
    if (test === 'isNull' || test === 'isNotNull') {
      // For a composite value, these would test its fields.
      if (column.typeName === '' || column.typeName === 'record') return;
      this.#conditions.push(`${name} IS ${test === 'isNull' ? '' : 'NOT '}NULL`);
    } else if (!values.every((value) => this.comparesAlike(column, type, value))) {
      return;
    } else if (column.typeName === 'timestamp' && type.kind === 'timestamp') {
      this.addWallClockRange(name, test, values as Exact[]);
    } else if (test === 'in') {
      const list = this.bind(values, arrayType(type));
      this.#conditions.push(`${name} = ANY (${list})`);
    } else {
      const collation = type.kind === 'string' ? ' COLLATE "C"' : '';
      this.#conditions.push(`${name}${collation} ${test} ${this.bind(values[0], type)}`);
    }
  }

  /** From `start` up to `end`, either of which may be open. NULL goes with the lowest values. */
  addRange(column: string, type: DataType, start?: Value, end?: Value): void {
    const name = quoteName(column);
    if (start !== undefined) this.#conditions.push(`${name} >= ${this.bind(start, type)}`);
    if (end === undefined) return;
    const below = `${name} < ${this.bind(end, type)}`;
    this.#conditions.push(start === undefined ? `(${below} OR ${name} IS NULL)` : below);
  }

  /** Across a change of the clocks, instants and local times differ in order, but by under a day. */
  private addWallClockRange(name: string, test: ScanFilter['test'], instants: Exact[]): void {
    const bound = (sign: 1 | -1) => {
      const outermost = instants.reduce((a, b) => (a < b === sign > 0 ? b : a));
      return this.bind(addExact(outermost, sign * MICROS_PER_DAY), TIMESTAMP_NTZ);
    };
    if (!test.startsWith('<')) this.#conditions.push(`${name} >= ${bound(-1)}`);
    if (!test.startsWith('>')) this.#conditions.push(`${name} <= ${bound(1)}`);
  }

  private comparesAlike(column: SourceColumn, type: DataType, value: Value): boolean {
    const wallClock = type.kind === 'timestamp' ? type : TIMESTAMP_NTZ;
    if (column.dimensions > 0 || !sameType(type, typeOfColumn(column, wallClock))) return false;
    switch (column.typeName) {
      // In both, NaN equals itself and is above all else, and the two zeros are equal.
      case 'float4':
      case 'float8':
      case 'bool':
      case 'int2':
      case 'int4':
      case 'int8':
      case 'bytea':
        return true;
      case 'numeric':
        return type.kind === 'decimal' && scaleOf(column.modifier) <= type.scale;
      // Not CHAR, whose comparisons pass over its padding.
      case 'text':
      case 'varchar':
        return this.isUtf8 && isValidUtf8(value as string) && !(value as string).includes('\0');
      case 'date':
        return isBetweenInfinities(value as number);
      case 'timestamp':
      case 'timestamptz':
        return isBetweenInfinities(dayOfMicros(value as Exact));
      default:
        return false;
    }
  }

  private bind(value: Value, type: DataType): string {
    this.values.push(parameterOf(value, type));
    // A cast to VARCHAR(n) would cut the value.
    return `$${this.values.length}::${postgresType({ name: '', type: withoutLengths(type) })}`;
  }
}

/** A day away from what the infinities are read as, in any time zone. */
function isBetweenInfinities(day: number): boolean {
  return day > FIRST_DAY + 1 && day < LAST_DAY - 1;
}
