/** The statements that Delta Lake adds to Spark's. A quoted path is the name delta.`path`. */
import type { Field } from '../types/data-type.js';
import type { QualifiedName, Syntax, Term } from './expression.js';
import type { AsOf } from './relation.js';
import type { CreateTable } from './statement.js';

export type DeltaStatement =
  DescribeHistory | DescribeDetail | Restore | Optimize | Vacuum | ConvertToDelta | CloneTable;

interface OfTable<Kind> extends Syntax {
  readonly kind: Kind;
  readonly name: QualifiedName;
}

export interface DescribeHistory extends OfTable<'describeHistory'> {
  readonly limit?: number;
}

export type DescribeDetail = OfTable<'describeDetail'>;

export interface Restore extends OfTable<'restore'> {
  readonly asOf: AsOf;
}

export interface Optimize extends OfTable<'optimize'> {
  /** `purge` is REORG, which rewrites the files that have deletion vectors. */
  readonly mode: 'compact' | 'full' | 'purge';
  readonly condition?: Term;
  readonly zOrderBy: readonly QualifiedName[];
}

export interface Vacuum extends OfTable<'vacuum'> {
  readonly retainedHours?: number;
  readonly isDryRun: boolean;
  /** Whether it removes only files that the log has named. */
  readonly isLite: boolean;
}

export interface ConvertToDelta extends OfTable<'convertToDelta'> {
  readonly partitionColumns: readonly Field[];
  readonly hasStatistics: boolean;
}

export interface CloneTable
  extends OfTable<'cloneTable'>, Pick<CreateTable, 'onConflict' | 'location' | 'properties'> {
  readonly source: QualifiedName;
  /** Whether the clone gets copies of the source's files. */
  readonly isDeep?: boolean;
  readonly asOf?: AsOf;
}
