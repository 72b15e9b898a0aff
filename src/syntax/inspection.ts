/** SHOW and DESCRIBE. */
import type { QualifiedName, Syntax } from './expression.js';
import type { Relation } from './relation.js';
import type { PartitionClause } from './statement.js';

export type Inspection =
  | ShowObjects
  | ShowTableDetails
  | ShowCurrentDatabase
  | ShowColumns
  | ShowProperties
  | ShowPartitions
  | ShowCreateTable
  | DescribeTable
  | DescribeQuery
  | DescribeObject<'describeDatabase'>
  | DescribeObject<'describeFunction'>;

export interface Listing extends Syntax {
  readonly database?: QualifiedName;
  /** Such as `sales*|costs`. */
  readonly pattern?: string;
}

export interface ShowObjects extends Listing {
  readonly kind: 'show';
  readonly objects: 'catalogs' | 'databases' | 'tables' | 'views' | 'functions';
  readonly origin?: 'USER' | 'SYSTEM' | 'ALL';
}

export interface ShowTableDetails extends Listing {
  readonly kind: 'showTableDetails';
  readonly pattern: string;
  readonly partition: PartitionClause;
}

export interface ShowCurrentDatabase extends Syntax {
  readonly kind: 'showCurrentDatabase';
}

export interface ShowColumns extends Syntax {
  readonly kind: 'showColumns';
  readonly name: QualifiedName;
  readonly database?: QualifiedName;
}

export interface ShowProperties extends Syntax {
  readonly kind: 'showProperties';
  readonly name: QualifiedName;
  readonly key?: string;
}

export interface ShowPartitions extends Syntax {
  readonly kind: 'showPartitions';
  readonly name: QualifiedName;
  readonly partition: PartitionClause;
}

export interface ShowCreateTable extends Syntax {
  readonly kind: 'showCreateTable';
  readonly name: QualifiedName;
  readonly asSerde: boolean;
}

export interface DescribeObject<Kind> extends Syntax {
  readonly kind: Kind;
  readonly name: QualifiedName;
  readonly extended: boolean;
}

export interface DescribeTable extends DescribeObject<'describeTable'> {
  readonly partition: PartitionClause;
  readonly column?: QualifiedName;
  readonly asJson: boolean;
}

export interface DescribeQuery extends Syntax {
  readonly kind: 'describeQuery';
  readonly query: Relation;
}
