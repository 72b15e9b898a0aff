/** The warehouse's catalog, as docs/warehouse.md describes it. */
import type { RowsRecord } from '../../tables/warehouse/rows.js';
import type { NameMap } from '../name-map.js';

export type CatalogRecord = ObjectRecord | RowsRecord;
export type ObjectRecord = DatabaseRecord | TableRecord | ViewRecord | FunctionRecord;

/** By `keyOf`. */
export type Records = NameMap<CatalogRecord>;

/** By `keyOf`: the new record, or `undefined` for one that is removed. */
export type RecordChanges = ReadonlyMap<string, CatalogRecord | undefined>;

type Texts = Readonly<Record<string, string>>;

export interface DatabaseRecord {
  readonly kind: 'database';
  readonly name: string;
  readonly comment?: string;
  readonly location?: string;
  readonly properties: Texts;
}

interface MemberRecord {
  readonly database: string;
  readonly name: string;
  readonly comment?: string;
}

export interface ColumnRecord {
  readonly name: string;
  /** In SQL, as is `default`. */
  readonly type: string;
  readonly nullable: boolean;
  readonly default?: string;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

export interface TableRecord extends MemberRecord {
  readonly kind: 'table';
  readonly columns: readonly ColumnRecord[];
  readonly partitionedBy: readonly string[];
  readonly declaredPartitions: readonly (readonly (string | null)[])[];
  readonly format: string;
  readonly options: Texts;
  readonly properties: Texts;
  readonly createdAt: number;
  /** The id of its rows. An external table has none. */
  readonly rows?: string;
  readonly location?: string;
  /** Of a managed Delta table: the name of its folder in the warehouse. */
  readonly folder?: string;
  readonly buckets?: {
    readonly count: number;
    readonly columns: readonly string[];
    readonly sortedBy: readonly string[];
  };
  readonly clusteredBy?: readonly string[];
  readonly statistics?: {
    readonly rowCount: number;
    readonly columns: Readonly<Record<string, Texts>>;
  };
}

export interface OriginRecord {
  readonly database: string;
  readonly settings: Texts;
  readonly relations: readonly (readonly string[])[];
  readonly functions: readonly (readonly string[])[];
}

export interface ViewRecord extends MemberRecord {
  readonly kind: 'view';
  readonly query: string;
  readonly origin: OriginRecord;
  readonly schemaMode: 'BINDING' | 'COMPENSATION' | 'TYPE EVOLUTION' | 'EVOLUTION';
  readonly columns: readonly ColumnRecord[];
  readonly sourceNames: readonly string[];
  readonly properties: Texts;
  readonly createdAt: number;
}

export interface FunctionRecord extends MemberRecord {
  readonly kind: 'function';
  readonly parameters: readonly ColumnRecord[];
  /** A type, or the columns of a table. */
  readonly returns: string | readonly ColumnRecord[];
  readonly body: string;
  readonly origin: OriginRecord;
  readonly dataAccess?: 'CONTAINS SQL' | 'READS SQL DATA';
}

export function keyOf(record: CatalogRecord): string {
  switch (record.kind) {
    case 'rows':
      return rowsKey(record.id);
    case 'database':
      return databaseKey(record.name);
    case 'function':
      return `function ${record.database}.${record.name}`.toLowerCase();
    default:
      return `relation ${record.database}.${record.name}`;
  }
}

export function rowsKey(id: string): string {
  return `rows ${id}`;
}

export function databaseKey(name: string): string {
  return `database ${name}`;
}

export function sameRecord(a: CatalogRecord | undefined, b: CatalogRecord | undefined): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

export function fileNamesIn(records: Iterable<CatalogRecord>): string[] {
  return [...records].flatMap((record) =>
    record.kind === 'rows' ? record.files.map(({ name }) => name) : [],
  );
}
