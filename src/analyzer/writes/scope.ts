import type { CatalogEnvironment } from '../../catalog/catalog-environment.js';
import type { StoredTable } from '../../catalog/entries.js';
import type { LogicalPlan } from '../../logical/logical.js';
import type { Table } from '../../logical/table.js';
import type { Settings } from '../../settings/settings.js';
import type { Relation } from '../../syntax/relation.js';
import type { Options } from '../../syntax/snapshot.js';
import type { TableAddress } from '../../tables/address.js';
import type { Batch } from '../../vector/batch.js';

/** What the analysis of a write asks of its statement. */
export interface WriteScope {
  readonly environment: CatalogEnvironment;
  readonly settings: Settings;
  analyze(query: Relation): Promise<LogicalPlan>;
  /** For the values of defaults and of partitions. */
  collect(plan: LogicalPlan): Promise<Batch[]>;
  tableOf(entry: StoredTable, options?: Options): Promise<Table>;
  tableAt(address: TableAddress): Promise<Table>;
}
