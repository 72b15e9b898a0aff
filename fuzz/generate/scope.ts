/** What the generators of expressions and of relations pass to each other. */
import { type DataType, isFloating, typeSql } from '../../src/types/data-type.js';
import type { Random } from './random.js';
import type { Signature } from './signatures.js';
import { list, type Sql, sql } from './sql.js';
import type { Table } from './tables.js';

/** No two columns of a query have the same name, so none needs a qualifier. */
export interface Column {
  readonly name: string;
  readonly type: DataType;
  readonly isKey?: boolean;
}

export interface Typed {
  readonly sql: Sql;
  readonly type: DataType;
}

export interface Relation {
  /** A whole query. */
  readonly sql: Sql;
  readonly columns: readonly Column[];
  /** A rough upper estimate, which keeps joins from growing too large. */
  readonly rows: number;
}

export interface Context {
  readonly random: Random;
  readonly tables: readonly Table[];
  /** For each result type, the signatures of each function that can give it. */
  readonly functions: ReadonlyMap<DataType, readonly (readonly Signature[])[]>;
  readonly newName: () => string;
}

/** A column, with the item of a select list that defines it. */
export interface Output extends Column {
  readonly item: Sql;
}

export function output(context: Context, value: Typed, isKey = false): Output {
  const name = context.newName();
  return { name, type: value.type, isKey, item: sql`${value.sql} AS ${name}` };
}

export function kept(column: Column): Output {
  return { ...column, item: column.name };
}

export function selectList(outputs: readonly Output[]): Sql {
  return list(outputs.map(({ item }) => item));
}

export function read({ name, type }: Column): Typed {
  return { sql: name, type };
}

/** 0.0 and -0.0 tie but print differently. Adding zero hides which of them was chosen. */
export function withoutNegativeZero({ sql: value, type }: Typed): Typed {
  return { sql: isFloating(type) ? sql`(${value} + ${typeSql(type)}(0))` : value, type };
}

export function randomDirection(random: Random): string {
  return random.pick(['', '', ' DESC', ' NULLS LAST', ' DESC NULLS FIRST']);
}
