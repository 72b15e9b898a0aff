import type { StatementContext } from '../functions/declaration.js';
import type { UserCall } from '../plan/expression.js';
import type { QualifiedName, Term } from '../plan/syntax/expression.js';
import type { ReadRelation, Relation } from '../plan/syntax/relation.js';
import type { Table } from '../plan/table.js';
import type { Settings } from '../settings/settings.js';
import type { DataType } from '../types/data-type.js';

/** All that the analyzer knows of a session: its names and settings at one moment. */
export interface Environment extends StatementContext {
  /** The values of `:name` and `?`. */
  readonly parameters: ReadonlyMap<string | number, Term>;
  findRelation(name: QualifiedName): TableEntry | ViewEntry | undefined;
  /** The names of the tables and views in reach, for suggestions. */
  relationNames(): readonly string[];
  findFunction(name: QualifiedName): UserFunction | undefined;
  /** Lists the files and finds their schema. */
  open(read: ReadRelation): Promise<Table>;
  /**
   * The environment in which a subtree resolves, where that is not this one. A DataFrame keeps
   * the names and settings of the moment at which it was made, wherever its tree is used later.
   */
  environmentOf(relation: Relation): Environment | undefined;
  /** The cache that holds the rows of a subtree or of a named relation, if the user asked for one. */
  cacheIdOf(subject: Relation | TableEntry | ViewEntry): number | undefined;
  /** The environment of a view's query: the same names, under the view's settings and database. */
  insideView(view: ViewEntry): Environment;
}

export interface TableEntry {
  readonly kind: 'table';
  /** With its catalog and database, which may qualify its columns. */
  readonly name: QualifiedName;
  /** The table's present contents. */
  load(): Promise<Table>;
}

export interface ViewEntry {
  readonly kind: 'view';
  readonly name: QualifiedName;
  /** Resolved anew at each use. */
  readonly query: Relation;
  /** Replace the names of the query's columns. */
  readonly columnNames?: readonly string[];
  /** For a view made in SQL, the types that it keeps when the tables under it change. */
  readonly columnTypes?: readonly DataType[];
  readonly settings: Settings;
  readonly database: string;
}

export interface UserFunction {
  readonly name: string;
  readonly returnType: DataType;
  /** Gives a body that converts arguments of these types for the user's function, and its result. */
  bind(argumentTypes: readonly DataType[], settings: Settings): UserCall['body'];
}
