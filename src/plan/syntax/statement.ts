import type { Field } from '../../types/data-type.js';
import type { Options } from '../table.js';
import type { QualifiedName, Syntax, Term } from './expression.js';
import type { Relation } from './relation.js';

export type Statement = QueryStatement | Command;

export interface QueryStatement extends Syntax {
  readonly kind: 'query';
  readonly query: Relation;
}

/** A statement that runs once, when it is issued. */
export type Command =
  | CreateView
  | CreateFileView
  | CreateTable
  | Insert
  | Drop
  | SetSetting
  | SetTimeZone
  | ResetSetting
  | Cache
  | Uncache
  | Explain;

export type Lifetime = 'temporary' | 'globalTemporary' | 'permanent';

/** What CREATE does when the name is taken: fail, OR REPLACE, or IF NOT EXISTS. */
export type OnConflict = 'fail' | 'replace' | 'ignore';

export interface CreateView extends Syntax {
  readonly kind: 'createView';
  readonly name: QualifiedName;
  readonly lifetime: Lifetime;
  readonly onConflict: OnConflict;
  readonly columns?: readonly { readonly name: string; readonly comment?: string }[];
  readonly comment?: string;
  readonly properties: Readonly<Record<string, string>>;
  readonly query: Relation;
  readonly queryText: string;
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

export interface ColumnDefinition extends Field {
  readonly default?: Term;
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
  readonly location?: string;
  readonly comment?: string;
  readonly properties: Readonly<Record<string, string>>;
  readonly query?: Relation;
}

export interface Insert extends Syntax {
  readonly kind: 'insert';
  readonly table: QualifiedName;
  readonly overwrite: boolean;
  /** `PARTITION (a = 1, b)`: a column with no value takes it from the query. */
  readonly partition: readonly { readonly column: string; readonly value?: Term }[];
  readonly columnNames?: readonly string[];
  readonly byName: boolean;
  readonly query: Relation;
}

export interface Drop extends Syntax {
  readonly kind: 'drop';
  readonly object: 'table' | 'view';
  readonly name: QualifiedName;
  readonly ifExists: boolean;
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

export interface Explain extends Syntax {
  readonly kind: 'explain';
  readonly mode: 'simple' | 'extended' | 'formatted' | 'cost' | 'codegen';
  readonly statement: Statement;
}
