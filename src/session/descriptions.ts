/** What `spark.catalog` tells of the things in the catalog, with PySpark's names. */
import { sqlFunctionNamed } from '../catalog/catalog.js';
import { type Database, type Entry, lifetimeOf } from '../catalog/entries.js';
import { databaseOf, lastPart, partsOfDatabase } from '../catalog/names.js';
import { columnsOf, type ListedFunction } from './listing.js';
import type { StatementRun } from './statement-run.js';
import { findFunction } from '../functions/registry.js';
import { typeName, withoutLengths } from '../types/data-type.js';

export interface CatalogDatabase {
  readonly name: string;
  readonly catalog: string;
  readonly description: string | null;
  readonly locationUri: string | null;
}

interface CatalogObject {
  readonly name: string;
  /** `null` for what is temporary or built in. */
  readonly catalog: string | null;
  /** The database, if there is one. */
  readonly namespace: readonly string[];
  readonly description: string | null;
  readonly isTemporary: boolean;
}

export interface CatalogTable extends CatalogObject {
  readonly tableType: 'MANAGED' | 'EXTERNAL' | 'VIEW' | 'TEMPORARY';
}

export type CatalogFunction = CatalogObject;

export interface CatalogColumn {
  readonly name: string;
  readonly description: string | null;
  readonly dataType: string;
  readonly nullable: boolean;
  readonly isPartition: boolean;
  readonly isBucket: boolean;
  readonly isCluster: boolean;
}

/** @internal */
export function catalogDatabaseOf({ name, comment, location }: Database): CatalogDatabase {
  const [catalog, own] = partsOfDatabase(name);
  return { name: own, catalog, description: comment ?? null, locationUri: location ?? null };
}

/** @internal */
export function catalogTableOf(entry: Entry): CatalogTable {
  return { ...describeObject(entry.name, entry.comment), tableType: tableTypeOf(entry) };
}

/** @internal */
export function catalogFunctionOf(
  { name, builtIn }: ListedFunction,
  { state }: StatementRun,
): CatalogFunction {
  const description = builtIn
    ? findFunction(name[0])?.doc
    : sqlFunctionNamed(state.catalog, name)?.comment;
  return describeObject(name, description);
}

/** @internal */
export async function catalogColumnsOf(entry: Entry, run: StatementRun): Promise<CatalogColumn[]> {
  const table = entry.kind === 'table' ? entry : undefined;
  return (await columnsOf(entry, run)).map(({ name, type, nullable, metadata }) => ({
    name,
    description: typeof metadata?.comment === 'string' ? metadata.comment : null,
    dataType: typeName(withoutLengths(type)),
    nullable,
    isPartition: table?.partitionedBy.includes(name) ?? false,
    isBucket: table?.buckets?.columns.includes(name) ?? false,
    isCluster: table?.clusteredBy?.includes(name) ?? false,
  }));
}

function describeObject(name: readonly string[], description: string | undefined): CatalogObject {
  const isTemporary = databaseOf(name) === undefined;
  return {
    name: lastPart(name),
    catalog: isTemporary ? null : name[0],
    namespace: name.slice(-2, -1),
    description: description ?? null,
    isTemporary,
  };
}

function tableTypeOf(entry: Entry): CatalogTable['tableType'] {
  if (entry.kind === 'table') return entry.location === undefined ? 'MANAGED' : 'EXTERNAL';
  return lifetimeOf(entry) === 'permanent' ? 'VIEW' : 'TEMPORARY';
}
