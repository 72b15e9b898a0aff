/** ALTER, and the other statements that change one object's definition. */
import type { DataType } from '../types/data-type.js';
import type { Options } from './snapshot.js';
import type { QualifiedName, Syntax } from './expression.js';
import type { Relation } from './relation.js';
import type { ColumnDefinition, PartitionClause, Properties, SchemaMode } from './statement.js';

export type Alteration = AlterDatabase | AlterTable | AlterView;

export interface Alter<Kind, Change> extends Syntax {
  readonly kind: Kind;
  readonly name: QualifiedName;
  readonly change: Change;
}

export type AlterDatabase = Alter<'alterDatabase', PropertyChange | SetLocation>;
export type AlterTable = Alter<'alterTable', TableChange>;
export type AlterView = Alter<'alterView', ViewChange>;

export type PropertyChange =
  | { readonly kind: 'setProperties'; readonly properties: Properties }
  | { readonly kind: 'unsetProperties'; readonly keys: readonly string[] }
  | { readonly kind: 'setComment'; readonly comment: string };

export interface SetLocation {
  readonly kind: 'setLocation';
  readonly location: string;
}

export interface Rename {
  readonly kind: 'rename';
  readonly to: QualifiedName;
}

export type ViewChange =
  | PropertyChange
  | Rename
  | { readonly kind: 'setQuery'; readonly query: Relation; readonly queryText: string }
  | { readonly kind: 'setSchemaMode'; readonly mode: SchemaMode };

export type TableChange =
  | PropertyChange
  | Rename
  | SetLocation
  | PartitionChange
  | { readonly kind: 'setOptions'; readonly options: Options }
  | { readonly kind: 'clusterBy'; readonly columns?: readonly string[] }
  | { readonly kind: 'addColumns'; readonly columns: readonly NewColumn[] }
  | DeltaChange
  | { readonly kind: 'alterColumns'; readonly changes: readonly ColumnChange[] }
  /** What Spark parses, and no table here takes. */
  | { readonly kind: 'refused'; readonly operation: string };

/** Spark refuses these for a table of files. */
export type DeltaChange =
  | { readonly kind: 'renameColumn'; readonly name: QualifiedName; readonly to: string }
  | {
      readonly kind: 'dropColumns';
      readonly names: readonly QualifiedName[];
      readonly ifExists: boolean;
    }
  | { readonly kind: 'addConstraint'; readonly name: string; readonly text: string }
  | { readonly kind: 'dropConstraint'; readonly name: string; readonly ifExists: boolean };

export type ColumnPosition = 'first' | { readonly after: string };

export interface NewColumn extends ColumnDefinition {
  /** The struct that it is a field of. */
  readonly parent?: QualifiedName;
  readonly position?: ColumnPosition;
}

export type PartitionChange =
  | {
      readonly kind: 'addPartitions' | 'dropPartitions';
      readonly partitions: readonly PartitionClause[];
      /** IF NOT EXISTS, or IF EXISTS. */
      readonly isLenient: boolean;
    }
  | {
      readonly kind: 'renamePartition';
      readonly from: PartitionClause;
      readonly to: PartitionClause;
    }
  | { readonly kind: 'recoverPartitions' };

export interface ColumnChange {
  readonly name: QualifiedName;
  readonly type?: DataType;
  readonly comment?: string;
  /** With neither part, it drops the default. */
  readonly default?: Pick<ColumnDefinition, 'default' | 'defaultText'>;
  readonly position?: ColumnPosition;
  readonly nullable?: boolean;
}
