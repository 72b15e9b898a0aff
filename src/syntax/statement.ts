import type { DataType, Field } from '../types/data-type.js';
import type { Options } from './snapshot.js';
import type { Alteration } from './alteration.js';
import type { DeltaStatement } from './delta.js';
import type { QualifiedName, Syntax, Term } from './expression.js';
import type { Inspection } from './inspection.js';
import type { Relation } from './relation.js';
import type { RowChange } from './row-change.js';
import type { Script } from './script.js';
import type { DatabricksStatement } from './databricks.js';

export type Statement = QueryStatement | Command | Script;

export interface QueryStatement extends Syntax {
  readonly kind: 'query';
  readonly query: Relation;
}

/** A statement that runs once, when it is issued. */
export type Command =
  | CreateDatabase
  | DatabricksStatement
  | DropDatabase
  | Use
  | CreateView
  | CreateFileView
  | CreateTable
  | CreateTableLike
  | Drop
  | Alteration
  | Insert
  | MultiInsert
  | InsertDirectory
  | Truncate
  | RowChange
  | DeltaStatement
  | CreateFunction
  | DropFunction
  | DeclareVariables
  | SetVariables
  | DropVariable
  | ExecuteImmediate
  | SetSetting
  | SetTimeZone
  | ResetSetting
  | Cache
  | Uncache
  | Refresh
  | Analyze
  | Inspection
  | Explain;

export type Lifetime = 'temporary' | 'globalTemporary' | 'permanent';

/** What CREATE does when the name is taken: fail, OR REPLACE, or IF NOT EXISTS. */
export type OnConflict = 'fail' | 'replace' | 'ignore';

/** Unlike options, these have keys whose case counts. */
export type Properties = Readonly<Record<string, string>>;

export interface CreateDatabase extends Syntax {
  readonly kind: 'createDatabase';
  readonly name: QualifiedName;
  readonly ifNotExists: boolean;
  readonly comment?: string;
  readonly location?: string;
  readonly properties: Properties;
}

export interface DropDatabase extends Syntax {
  readonly kind: 'dropDatabase';
  readonly name: QualifiedName;
  readonly ifExists: boolean;
  readonly cascade: boolean;
}

/** `USE name`, or with `isCatalog` `SET CATALOG name`. */
export interface Use extends Syntax {
  readonly kind: 'use';
  readonly name: QualifiedName;
  readonly isCatalog?: boolean;
}

/** What a view does when its query comes to give other columns than it was created with. */
export type SchemaMode = 'BINDING' | 'COMPENSATION' | 'TYPE EVOLUTION' | 'EVOLUTION';

export interface CreateView extends Syntax {
  readonly kind: 'createView';
  readonly name: QualifiedName;
  readonly lifetime: Lifetime;
  readonly onConflict: OnConflict;
  readonly columns?: readonly { readonly name: string; readonly comment?: string }[];
  readonly comment?: string;
  readonly properties?: Properties;
  readonly schemaMode?: SchemaMode;
  /** Of the string literals and the casts to STRING in its query. */
  readonly collation?: string;
  readonly query: Relation;
  readonly queryText?: string;
}

/** `CREATE TEMPORARY VIEW v USING csv OPTIONS (path '…')`. */
export interface CreateFileView extends Syntax {
  readonly kind: 'createFileView';
  readonly name: QualifiedName;
  readonly lifetime: Lifetime;
  readonly onConflict: OnConflict;
  readonly columns?: readonly Field[];
  readonly format: string;
  readonly options: Options;
}

/** A column of a table, or a parameter of a function. */
export interface ColumnDefinition extends Field {
  readonly default?: Term;
  /** The default as it was written. */
  readonly defaultText?: string;
}

export interface Buckets {
  readonly count: number;
  readonly columns: readonly string[];
  readonly sortedBy: readonly string[];
}

export interface CreateTable extends Syntax {
  readonly kind: 'createTable';
  readonly name: QualifiedName;
  readonly onConflict: OnConflict;
  /** Includes the columns that PARTITIONED BY declares with a type. */
  readonly columns?: readonly ColumnDefinition[];
  readonly format?: string;
  readonly options: Options;
  readonly partitionedBy: readonly string[];
  readonly buckets?: Buckets;
  readonly clusteredBy?: readonly string[];
  readonly location?: string;
  readonly comment?: string;
  readonly properties: Properties;
  /** REPLACE TABLE, with no CREATE OR. */
  readonly mustExist?: boolean;
  readonly query?: Relation;
}

export interface CreateTableLike
  extends Syntax, Pick<CreateTable, 'name' | 'onConflict' | 'format' | 'location' | 'properties'> {
  readonly kind: 'createTableLike';
  readonly source: QualifiedName;
}

export interface Drop extends Syntax {
  readonly kind: 'drop';
  readonly object: 'table' | 'view';
  readonly name: QualifiedName;
  readonly ifExists: boolean;
}

/** `PARTITION (a = 1, b)`. Only INSERT allows a column with no value. */
export type PartitionClause = readonly { readonly column: string; readonly value?: Term }[];

/** What a write does where its table is there already. */
export type SaveMode = 'error' | 'append' | 'overwrite' | 'ignore';

export interface Insert extends Syntax {
  readonly kind: 'insert';
  readonly table: QualifiedName;
  readonly overwrite: boolean;
  /** A column with no value takes it from the query. */
  readonly partition: PartitionClause;
  /** Leaves the partition alone if it exists. */
  readonly ifNotExists?: boolean;
  readonly columnNames?: readonly string[];
  readonly byName: boolean;
  /** The rows that make way for the new ones, which must all meet it too. */
  readonly replaceWhere?: Term;
  /** A DataFrame writer's, which add to the table's own. */
  readonly options?: Options;
  readonly query: Relation;
}

/** `FROM t INSERT … SELECT … INSERT … SELECT …`. */
export interface MultiInsert extends Syntax {
  readonly kind: 'multiInsert';
  readonly inserts: readonly (Insert | InsertDirectory)[];
}

export interface InsertDirectory extends Syntax {
  readonly kind: 'insertDirectory';
  readonly path: string;
  readonly format: string;
  readonly options: Options;
  readonly query: Relation;
}

export interface Truncate extends Syntax {
  readonly kind: 'truncate';
  readonly name: QualifiedName;
  readonly partition: PartitionClause;
}

export interface CreateFunction extends Syntax {
  readonly kind: 'createFunction';
  readonly name: QualifiedName;
  readonly isTemporary: boolean;
  readonly onConflict: OnConflict;
  readonly parameters: readonly ColumnDefinition[];
  /** With no type or no columns, they are those of the body. */
  readonly body:
    | { readonly kind: 'scalar'; readonly term: Term; readonly type?: DataType }
    | { readonly kind: 'table'; readonly query: Relation; readonly columns?: readonly Field[] };
  readonly bodyText: string;
  readonly comment?: string;
  readonly dataAccess?: 'CONTAINS SQL' | 'READS SQL DATA';
}

export interface DropFunction extends Syntax {
  readonly kind: 'dropFunction';
  readonly name: QualifiedName;
  readonly isTemporary: boolean;
  readonly ifExists: boolean;
}

export interface DeclareVariables extends Syntax {
  readonly kind: 'declare';
  readonly names: readonly QualifiedName[];
  readonly replace: boolean;
  /** Cast to the declared type, and NULL if none was written. */
  readonly default: Term;
}

/** Gives each variable a column of the query's one row. */
export interface SetVariables extends Syntax {
  readonly kind: 'setVariables';
  readonly names: readonly QualifiedName[];
  readonly query: Relation;
}

export interface DropVariable extends Syntax {
  readonly kind: 'dropVariable';
  readonly name: QualifiedName;
  readonly ifExists: boolean;
}

export interface ExecuteImmediate extends Syntax {
  readonly kind: 'executeImmediate';
  readonly text: Term;
  readonly into?: readonly QualifiedName[];
  /** Each may be an alias. */
  readonly using: readonly Term[];
}

/** With no value it shows the setting, and with no key all that were set. */
export interface SetSetting extends Syntax {
  readonly kind: 'set';
  readonly key?: string;
  readonly value?: string;
}

export interface SetTimeZone extends Syntax {
  readonly kind: 'setTimeZone';
  /** A string or an interval; none for LOCAL. */
  readonly zone?: Term;
}

export interface ResetSetting extends Syntax {
  readonly kind: 'reset';
  readonly key?: string;
}

export interface Cache extends Syntax {
  readonly kind: 'cache';
  readonly name: QualifiedName;
  readonly lazy: boolean;
  readonly query?: Relation;
}

export interface Uncache extends Syntax {
  readonly kind: 'uncache';
  /** None for CLEAR CACHE. */
  readonly name?: QualifiedName;
  readonly ifExists: boolean;
}

/** With no name, it refreshes the files under a path. */
export interface Refresh extends Syntax {
  readonly kind: 'refresh';
  readonly name?: QualifiedName;
  readonly isFunction?: boolean;
}

export interface Analyze extends Syntax {
  readonly kind: 'analyze';
  /** A table, or all the tables of a database. */
  readonly target:
    | { readonly table: QualifiedName; readonly partition: PartitionClause }
    | { readonly database?: QualifiedName };
  readonly columns?: 'all' | readonly string[];
  readonly noScan: boolean;
}

export interface Explain extends Syntax {
  readonly kind: 'explain';
  readonly mode: 'simple' | 'extended' | 'formatted' | 'cost' | 'codegen' | 'analyze';
  readonly statement: Statement;
}
