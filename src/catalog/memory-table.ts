import type { MemoryStorage, Table } from '../syntax/table.js';
import type { StructType } from '../types/data-type.js';
import { type Batch, MORSEL_SIZE } from '../vector/batch.js';
import { compactBatches } from '../vector/compact.js';
import { ReplacedPartitions, schemaOfTable, type TableContents, type Write } from './contents.js';
import type { TableDefinition } from './entries.js';
import { lastPart } from './names.js';

/** Bounds the memory that a long run of small INSERTs holds before anything reads the table. */
const MOST_LOOSE_BATCHES = 1024;

export function tableOfBatches(name: string, schema: StructType, batches: readonly Batch[]): Table {
  return { name, schema, storage: { kind: 'memory', batches } };
}

/** The rows of a table. A write only notes its batches; the next read packs them. */
export class MemoryTable implements TableContents {
  #packed: readonly Batch[] = [];
  #loose: Batch[] = [];
  /** The same object until a write, since caches and statistics go by its identity. */
  #storage: MemoryStorage | undefined;

  load(table: TableDefinition): Promise<Table> {
    const storage = (this.#storage ??= { kind: 'memory', batches: this.#pack() });
    return Promise.resolve({ name: lastPart(table.name), schema: schemaOfTable(table), storage });
  }

  async write(table: TableDefinition, { rows, replaces }: Write): Promise<void> {
    let added: Batch[] = [];
    for await (const batch of rows) added.push(batch);
    if (typeof replaces === 'object' || replaces === 'partitionsWritten') {
      const replaced = new ReplacedPartitions(table, replaces);
      for (const batch of added) replaced.noteWritten(batch);
      added = [...this.#pack().map((batch) => replaced.survivors(batch)), ...added];
    }
    if (replaces !== 'nothing') {
      this.#packed = [];
      this.#loose = [];
    }
    for (const batch of added) if (batch.rowCount > 0) this.#loose.push(batch);
    this.#storage = undefined;
    if (this.#loose.length > MOST_LOOSE_BATCHES) this.#pack();
  }

  /** Full batches stay as they are, so the cost does not grow with the table. */
  #pack(): readonly Batch[] {
    if (this.#loose.length === 0) return this.#packed;
    const hasRoom = (this.#packed.at(-1)?.rowCount ?? MORSEL_SIZE) < MORSEL_SIZE;
    const fullCount = this.#packed.length - (hasRoom ? 1 : 0);
    const tail = compactBatches([...this.#packed.slice(fullCount), ...this.#loose]);
    this.#packed = [...this.#packed.slice(0, fullCount), ...tail];
    this.#loose = [];
    return this.#packed;
  }
}
