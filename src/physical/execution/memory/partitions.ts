/** Splits rows on disk by the hash of their keys, until each part fits in memory. */
import type { DataType } from '../../../types/data-type.js';
import { newInt32Array } from '../../../vector/allocate.js';
import { type Batch, BATCH_SIZE, selectRows } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { applySelection } from '../../../vector/reshape.js';
import { sizeOfBatch, splitBySize } from '../../../vector/size.js';
import type { Position } from '../../plan.js';
import { hashRows } from '../keys/hash-rows.js';
import { type Pausable, PAUSE } from '../running.js';
import { bytesFor, type Footprint } from './held-rows.js';
import { hasHeapFor, LEAST_TOLERATED_BYTES, type Memory, type Reservation } from './memory.js';
import { SpilledRows } from './spilled-rows.js';

const PART_BITS = 5;
export const PART_COUNT = 2 ** PART_BITS;
/** Rows are gathered to this size before they are split, so that the pieces are worth a write. */
const BUFFER_BYTES = 2 ** 22;
/** Rows that this many splits leave together have one key. */
export const DEEPEST_SPLIT = 5;

export interface Split {
  readonly types: readonly DataType[];
  readonly keys: readonly Position[];
  /** How often these rows have been split before. Each depth has another hash. */
  readonly depth: number;
}

/** Equal keys land in the part of the same number, in their order. */
export class Partitions {
  readonly #parts: readonly SpilledRows[];
  #buffer: Batch[] = [];
  #bufferSize = 0;

  constructor(
    private readonly split: Split,
    memory: Memory,
  ) {
    const file = memory.openFile();
    this.#parts = Array.from({ length: PART_COUNT }, () => new SpilledRows(file));
  }

  add(input: Batch): void {
    for (const batch of splitBySize(applySelection(input), BUFFER_BYTES)) {
      this.#buffer.push(batch);
      this.#bufferSize += sizeOfBatch(batch) + 8 * batch.rowCount;
      if (this.#bufferSize >= BUFFER_BYTES) this.#flush();
    }
  }

  *addAll(batches: Iterable<Batch>): Pausable<this> {
    for (const batch of batches) {
      this.add(batch);
      yield PAUSE;
    }
    return this;
  }

  /** Each part in turn. The file goes away after the last. */
  *finish(): Generator<SpilledRows> {
    this.#flush();
    yield* this.#parts;
    this.#parts[0].file.close();
  }

  #flush(): void {
    const { types, keys, depth } = this.split;
    const batch = concatenateBatches(types, this.#buffer);
    this.#buffer = [];
    this.#bufferSize = 0;
    const { order, bounds } = orderByHash(batch, keys, depth);
    this.#parts.forEach((part, at) =>
      part.add(selectRows(batch, order.subarray(bounds[at], bounds[at + 1]))),
    );
  }
}

/** Positions by partition, in their order within each, and where each partition starts among them. */
export interface PartitionOrder {
  readonly order: Int32Array;
  readonly bounds: Int32Array;
}

/** The high bits of a row's hash are its partition, which leaves the low ones to hash tables. */
export function orderByHash(
  batch: Batch,
  keys: readonly Position[],
  depth: number,
): PartitionOrder {
  const parts = hashRows(batch, keys, depth);
  for (let row = 0; row < parts.length; row++) parts[row] >>>= 32 - PART_BITS;
  return orderByPart(parts);
}

export function orderByPart(parts: Int32Array | Uint8Array): PartitionOrder {
  const bounds = new Int32Array(PART_COUNT + 1);
  for (let row = 0; row < parts.length; row++) bounds[parts[row] + 1]++;
  for (let part = 1; part <= PART_COUNT; part++) bounds[part] += bounds[part - 1];
  const [order, next] = [newInt32Array(parts.length), bounds.slice()];
  for (let row = 0; row < parts.length; row++) order[next[parts[row]]++] = row;
  return { order, bounds };
}

/** The rows as one batch, if there is room. There always is for one batch's worth. */
export function loadIfRoom(
  rows: SpilledRows,
  types: readonly DataType[],
  footprint: Footprint,
  reservation: Reservation,
): Batch | undefined {
  const { tally } = rows;
  const hasRoom =
    reservation.resize(bytesFor(footprint, tally)) &&
    tally.fitsOneBatch &&
    hasHeapFor(tally.heapSize);
  const isSmall =
    tally.rowCount <= 1 || (tally.rowCount <= BATCH_SIZE && tally.size <= LEAST_TOLERATED_BYTES);
  if (hasRoom || isSmall) return concatenateBatches(types, [...rows]);
  reservation.resize(0);
  return undefined;
}
