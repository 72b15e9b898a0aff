import type { Table } from '../plan/table.js';
import type { StructType } from '../types/data-type.js';
import { type Batch, BATCH_SIZE } from '../vector/batch.js';
import { compactBatches } from '../vector/compact.js';

/** Bounds the memory that a long run of small INSERTs holds before anything reads the table. */
const MOST_LOOSE_BATCHES = 1024;

export function tableOfBatches(name: string, schema: StructType, batches: readonly Batch[]): Table {
  return { name, schema, storage: { kind: 'memory', batches } };
}

/** The rows of a table. An append only notes its batches; the next read packs them. */
export class MemoryTable {
  readonly kind = 'memory';
  readonly #name: string;
  readonly #schema: StructType;
  #packed: readonly Batch[] = [];
  #loose: Batch[] = [];
  #snapshot: Table | undefined;

  constructor(name: string, schema: StructType) {
    this.#name = name;
    this.#schema = schema;
  }

  /** The present rows, which later changes leave alone. It is the same object until a change. */
  snapshot(): Table {
    return (this.#snapshot ??= tableOfBatches(this.#name, this.#schema, this.batches()));
  }

  batches(): readonly Batch[] {
    this.#pack();
    return this.#packed;
  }

  append(batches: readonly Batch[]): void {
    for (const batch of batches) if (batch.rowCount > 0) this.#loose.push(batch);
    this.#snapshot = undefined;
    if (this.#loose.length > MOST_LOOSE_BATCHES) this.#pack();
  }

  overwrite(batches: readonly Batch[]): void {
    this.#packed = [];
    this.#loose = [];
    this.append(batches);
  }

  /** Full batches stay as they are, so the cost does not grow with the table. */
  #pack(): void {
    if (this.#loose.length === 0) return;
    const fullCount = this.#packed.findLastIndex(({ rowCount }) => rowCount >= BATCH_SIZE) + 1;
    const tail = compactBatches([...this.#packed.slice(fullCount), ...this.#loose]);
    this.#packed = [...this.#packed.slice(0, fullCount), ...tail];
    this.#loose = [];
  }
}
