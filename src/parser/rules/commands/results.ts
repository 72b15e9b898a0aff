import type { Span } from '../../../errors/span.js';
import type {
  ColumnChange,
  PropertyChange,
  TableChange,
  ViewChange,
} from '../../../syntax/alteration.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type {
  ColumnDefinition,
  CreateFunction,
  CreateTable,
  Insert,
  InsertDirectory,
  Lifetime,
  OnConflict,
  PartitionClause,
  Properties,
  SchemaMode,
  Statement,
} from '../../../syntax/statement.js';
import type { Options } from '../../../syntax/table.js';

/** What every CREATE says before its columns. */
export interface Header {
  readonly name: QualifiedName;
  readonly lifetime: Lifetime;
  readonly onConflict: OnConflict;
}

/** The rest of a CREATE. It is given the span of the whole statement. */
export type Definition = (header: Header, span: Span) => Statement;

/** The clauses of a CREATE that may come in any order. */
export type Clauses = Partial<
  Pick<
    CreateTable,
    'format' | 'options' | 'location' | 'comment' | 'properties' | 'buckets' | 'clusteredBy'
  >
> & {
  readonly partitions?: readonly (string | ColumnDefinition)[];
  readonly schemaMode?: SchemaMode;
};

/** Each clause of a function sets one key, so that a repeated one shows. */
export type Characteristics = Pick<CreateFunction, 'comment' | 'dataAccess'> & {
  readonly [Key in 'language' | 'specific' | 'deterministic']?: unknown;
};

/** Where an INSERT writes. */
export type InsertTarget = Omit<Insert, 'query'> | Omit<InsertDirectory, 'query'>;

/** The rules of statements other than queries, grouped by the file that defines them. */
export interface CommandRules {
  // statements.ts
  singleStatement: Statement;
  statement: Statement;
  create: Statement;
  drop: Statement;
  explain: Statement;

  // changes.ts
  insertTarget: InsertTarget;
  multiInsert: Statement;
  rowChange: Statement;
  truncate: Statement;
  partitionValues: PartitionClause;

  // databases.ts
  createDatabase: Statement;
  dropDatabase: Statement;
  use: Statement;

  // tables.ts
  tableDefinition: Definition;
  tableLike: Definition;
  tableClause: Clauses;
  columnDefinition: ColumnDefinition;

  // views.ts
  fileView: Definition;
  queryView: Definition;
  schemaMode: SchemaMode;

  // alterations.ts
  alter: Statement;
  comment: Statement;
  repair: Statement;
  viewChange: ViewChange;
  tableChange: TableChange;
  tableSetting: TableChange;
  propertyChange: PropertyChange;
  columnChange: ColumnChange;

  // functions.ts
  functionDefinition: Definition;
  functionCharacteristic: Characteristics;

  // variables.ts
  declare: Statement;
  setVariables: Statement;
  executeImmediate: Statement;

  // inspections.ts
  show: Statement;
  showFunctions: Statement;
  describe: Statement;
  describeTable: Statement;

  // maintenance.ts
  cache: Statement;
  uncache: Statement;
  refresh: Statement;
  analyze: Statement;

  // settings.ts
  setTimeZone: Statement;
  setSetting: Statement;
  resetSetting: Statement;

  // ../properties.ts
  properties: Properties;
  property: Properties;
  tableOptions: Options;
  propertyKey: string;
}
