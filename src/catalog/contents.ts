/** Where the rows of a table are kept. */
import type { Table } from '../syntax/table.js';
import type { Settings } from '../settings/settings.js';
import { valueKey } from '../types/compare.js';
import { type Field, type StructType, structType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import { readerOf } from '../vector/access.js';
import type { Batch } from '../vector/batch.js';
import { take } from '../vector/reshape.js';
import { partitionColumns, type TableDefinition } from './entries.js';

export interface TableContents {
  /** The present rows, which later writes leave alone. */
  load(table: TableDefinition, settings: Settings): Promise<Table>;
  /** Takes effect once `rows` has ended, and not at all if it fails. So it may read the table. */
  write(table: TableDefinition, change: Write, settings: Settings): Promise<void>;
}

export interface Write {
  readonly rows: AsyncIterable<Batch> | Iterable<Batch>;
  readonly replaces: Replacement;
}

/**
 * The rows that a write removes: none, all, those of the partitions that it has rows for, or those
 * that have the given values in some partition columns.
 */
export type Replacement = 'nothing' | 'all' | 'partitionsWritten' | ReadonlyMap<string, Value>;

export function schemaOfTable({ columns }: TableDefinition): StructType {
  return structType(
    columns.map(({ name, type, nullable, metadata }): Field => ({
      name,
      type,
      nullable,
      metadata,
    })),
  );
}

/** Tells the rows that a write removes. Its batches must end with the partition columns. */
export class ReplacedPartitions {
  readonly #replaced = new Set<unknown>();
  readonly #isDynamic: boolean;
  readonly #type: StructType;
  /** Of the columns that decide, counted back from the end. */
  readonly #offsets: readonly number[];

  constructor(table: TableDefinition, replaces: Exclude<Replacement, 'nothing' | 'all'>) {
    const all = partitionColumns(table);
    const given = replaces === 'partitionsWritten' ? undefined : replaces;
    const deciding = all.filter(({ name }) => given?.has(name) ?? true);
    this.#isDynamic = !given;
    this.#type = structType(deciding);
    this.#offsets = deciding.map((column) => all.length - all.indexOf(column));
    const values = deciding.map(({ name }) => given?.get(name) ?? null);
    if (given) this.#replaced.add(valueKey(values, this.#type));
  }

  noteWritten(batch: Batch): void {
    if (this.#isDynamic) for (const key of this.#keysOf(batch)) this.#replaced.add(key);
  }

  survivors(batch: Batch): Batch {
    const rows = Int32Array.from(
      this.#keysOf(batch).flatMap((key, row) => (this.#replaced.has(key) ? [] : row)),
    );
    if (rows.length === batch.rowCount) return batch;
    return { columns: batch.columns.map((vector) => take(vector, rows)), rowCount: rows.length };
  }

  #keysOf({ columns, rowCount }: Batch): unknown[] {
    const readers = this.#offsets.map((offset) => readerOf(columns[columns.length - offset]));
    return Array.from({ length: rowCount }, (_, row) =>
      valueKey(
        readers.map((read) => read(row)),
        this.#type,
      ),
    );
  }
}
