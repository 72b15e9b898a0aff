import type { StatementContext } from '../functions/declaration.js';
import type { Literal } from '../logical/expression.js';
import type { QualifiedName, Term } from '../syntax/expression.js';
import type { ReadRelation, Relation } from '../syntax/relation.js';
import type { SchemaMode } from '../syntax/statement.js';
import type { Options, Snapshot } from '../syntax/snapshot.js';
import type { UserFunction } from '../syntax/user-function.js';
import type { BoundRelation } from '../syntax/frame.js';
import type { DataType, Field } from '../types/data-type.js';

/** All that the analyzer knows of a session: its names and settings at one moment. */
export interface Environment extends StatementContext {
  /** The values of `:name` and `?`. */
  readonly parameters: ReadonlyMap<string | number, Term>;
  findRelation(name: QualifiedName): TableEntry | ViewEntry | undefined;
  /** The names of the tables and views in reach, for suggestions. */
  relationNames(): readonly string[];
  /** A function written in JavaScript. */
  findFunction(name: QualifiedName): UserFunction | undefined;
  /** A function written in SQL. A permanent one is not found under the bare name of a built-in. */
  findSqlFunction(name: QualifiedName): SqlFunction | undefined;
  /** The present value of `v`, `session.v` or `system.session.v`. */
  findVariable(name: QualifiedName): Literal | undefined;
  /** The table's present contents, as a reader with these options sees them. */
  snapshotOf(entry: TableEntry, options?: Options): Promise<Snapshot>;
  /** Lists the files and finds their schema. */
  open(read: ReadRelation): Promise<Snapshot>;
  /** The names and settings of the moment at which a tree was bound: this one, if they are the same. */
  environmentOf(relation: BoundRelation): Environment;
  /** The cache that holds the rows of a subtree or of a named relation, if the user asked for one. */
  cacheIdOf(subject: Relation | TableEntry | ViewEntry): number | undefined;
  /** A view's query, bound to these names under the view's settings and database. Always the same node. */
  queryOf(view: ViewEntry): BoundRelation;
  /** The environment of a function's body, and of the defaults of its parameters. */
  insideFunction(definition: SqlFunction): Environment;
}

export interface TableEntry {
  readonly kind: 'table';
  /** With its catalog and database, which may qualify its columns. */
  readonly name: QualifiedName;
  /** Where its definition says that its rows are. */
  readonly format?: string;
  readonly location?: string;
  readonly options?: Options;
}

export interface ViewEntry {
  readonly kind: 'view';
  readonly name: QualifiedName;
  /** Resolved anew at each use. */
  readonly query: Relation;
  /** A view made in SQL keeps its columns when the tables under it change, as its mode allows. */
  readonly schema?: ViewSchema;
}

export interface ViewSchema {
  readonly mode: SchemaMode;
  readonly columns: readonly Field[];
  /** For each of them, the column of the query that it shows. */
  readonly sourceNames: readonly string[];
}

export interface SqlFunction {
  readonly kind: 'sqlFunction';
  /** In full. The last part may qualify the parameters in the body. */
  readonly name: QualifiedName;
  readonly parameters: readonly (Field & { readonly default?: Term })[];
  /** Resolved anew at each call, and cast to the type or the columns. */
  readonly body:
    | { readonly kind: 'scalar'; readonly term: Term; readonly type?: DataType }
    | { readonly kind: 'table'; readonly query: Relation; readonly columns?: readonly Field[] };
}
