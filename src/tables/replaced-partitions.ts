import type { Change } from '../logical/table.js';
import { valueKey } from '../types/compare.js';
import { type StructType, structType } from '../types/data-type.js';
import { readerOf } from '../vector/access.js';
import { type Batch, selectColumns } from '../vector/batch.js';
import { takeRows } from '../vector/reshape.js';

/** Tells the rows that an overwrite of some partitions removes, where those have no folders. */
export class ReplacedPartitions {
  /** The positions of the columns that decide. */
  readonly ordinals: readonly number[];
  readonly #replaced = new Set<unknown>();
  readonly #isDynamic: boolean;
  readonly #type: StructType;

  constructor({ schema: { fields }, partitionedBy, partitions }: Change) {
    const given = partitions === 'written' ? undefined : partitions;
    const names = partitionedBy.filter((name) => given?.has(name) ?? true);
    this.ordinals = names.map((name) => fields.findIndex((field) => field.name === name));
    this.#isDynamic = !given;
    this.#type = structType(this.ordinals.map((ordinal) => fields[ordinal]));
    const values = names.map((name) => given?.get(name) ?? null);
    if (given) this.#replaced.add(valueKey(values, this.#type));
  }

  /** The new rows must all pass through this before any old ones are judged. */
  async *noting(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    for await (const batch of batches) {
      const keys = this.#isDynamic ? this.#keysOf(selectColumns(batch, this.ordinals)) : [];
      for (const key of keys) this.#replaced.add(key);
      yield batch;
    }
  }

  /** Takes the deciding columns alone. */
  survivingRows(deciding: Batch): Int32Array {
    const keys = this.#keysOf(deciding);
    return Int32Array.from(keys.flatMap((key, row) => (this.#replaced.has(key) ? [] : row)));
  }

  survivors(batch: Batch): Batch {
    const rows = this.survivingRows(selectColumns(batch, this.ordinals));
    return rows.length === batch.rowCount ? batch : takeRows(batch, rows);
  }

  #keysOf({ columns, rowCount }: Batch): unknown[] {
    const readers = columns.map((vector) => readerOf(vector));
    const valuesAt = (row: number) => readers.map((read) => read(row));
    return Array.from({ length: rowCount }, (_, row) => valueKey(valuesAt(row), this.#type));
  }
}
