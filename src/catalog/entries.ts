/** What the names in a catalog stand for. */
import type { Literal } from '../logical/expression.js';
import type { Settings } from '../settings/settings.js';
import type { MemoryStore } from '../storage/memory.js';
import type { QualifiedName, Term } from '../syntax/expression.js';
import type {
  Buckets,
  ColumnDefinition,
  CreateFunction,
  Lifetime,
  Properties,
} from '../syntax/statement.js';
import type { Options } from '../syntax/snapshot.js';
import type { ManagedRows } from '../tables/managed.js';
import { type StructType, structType } from '../types/data-type.js';
import type { SqlFunction, TableEntry, ViewEntry } from './environment.js';

export type Entry = StoredTable | StoredView;

/** The values of `:name` and `?`. */
export type Parameters = ReadonlyMap<string | number, Term>;

export const NO_PARAMETERS: Parameters = new Map();

export interface Described {
  readonly comment?: string;
  readonly properties: Properties;
}

export interface Database extends Described {
  readonly name: string;
  /** Only shown. Its tables are kept with all the others. */
  readonly location?: string;
}

/** The values of a table's partition columns, as text. */
export type Partition = readonly (string | null)[];

export interface TableDefinition extends Described {
  readonly name: QualifiedName;
  /** Partition columns come last, except in a Delta table. */
  readonly columns: readonly ColumnDefinition[];
  readonly partitionedBy: readonly string[];
  /** Partitions that exist even if no row has their values. */
  readonly declaredPartitions: readonly Partition[];
  /** As it was written. */
  readonly format: string;
  readonly options: Options;
  /** The absolute path of the files of an external table, or of a Delta table. */
  readonly location?: string;
  /** Whether the catalog chose that place, which then goes when the table is dropped. */
  readonly isManaged?: boolean;
  readonly buckets?: Buckets;
  readonly clusteredBy?: readonly string[];
  readonly statistics?: Statistics;
  /** In milliseconds since 1970. */
  readonly createdAt: number;
}

/** What ANALYZE TABLE found, for DESCRIBE to show. The optimizer measures for itself. */
export interface Statistics {
  readonly rowCount: number;
  /** By the name of the column, then by Spark's name for the figure. */
  readonly columns: Readonly<Record<string, Properties>>;
}

export interface StoredTable extends Omit<TableEntry, keyof TableDefinition>, TableDefinition {
  /** Where the catalog keeps them. Those of an external table are where its definition says. */
  readonly rows?: ManagedRows;
  /** The files of a Delta table in memory, which last as long as something can name the table. */
  readonly stores?: readonly MemoryStore[];
}

/** What gives the names in a stored query or body their meaning, as of its creation. */
export interface Origin {
  readonly settings: Settings;
  readonly database: string;
  readonly parameters: Parameters;
  readonly references: References;
}

export interface StoredView extends ViewEntry, Described {
  readonly origin: Origin;
  readonly lifetime: Lifetime;
  /** None for the view of a DataFrame. */
  readonly queryText?: string;
  readonly createdAt: number;
}

export interface StoredFunction
  extends SqlFunction, Pick<CreateFunction, 'bodyText' | 'comment' | 'dataAccess'> {
  readonly parameters: readonly ColumnDefinition[];
  readonly origin: Origin;
}

export interface Variable {
  readonly name: string;
  readonly value: Literal;
  readonly default: Term;
}

/** The full names of what a query or a body named when it was stored. */
export interface References {
  readonly relations: readonly QualifiedName[];
  readonly functions: readonly QualifiedName[];
  readonly variables: readonly QualifiedName[];
}

export const NO_REFERENCES: References = { relations: [], functions: [], variables: [] };

export function lifetimeOf(entry: Entry): Lifetime {
  return entry.kind === 'view' ? entry.lifetime : 'permanent';
}

export function partitionColumns({
  columns,
  partitionedBy,
}: Pick<TableDefinition, 'columns' | 'partitionedBy'>): ColumnDefinition[] {
  return partitionedBy.flatMap((name) => columns.filter((column) => column.name === name));
}

export function schemaOfTable({ columns }: TableDefinition): StructType {
  return structType(
    columns.map(({ name, type, nullable, metadata }) => ({ name, type, nullable, metadata })),
  );
}

export function isDelta({ format }: Pick<TableDefinition, 'format'>): boolean {
  return format.toLowerCase() === 'delta';
}
