/**
 * Divides a sink's input by the hash of its keys, so that each partition can be finished alone: by any
 * thread, and in the processor's cache. Once memory runs out, the rest of each partition goes to disk.
 */
import { runtime } from '../../../platform/index.js';
import { setting, type Settings } from '../../../settings/settings.js';
import { sizeOfData } from '../../../types/data-size.js';
import type { Batch } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { repaysItsDictionary } from '../../../vector/detach.js';
import { permuteText } from '../../../vector/permute-text.js';
import { applySelection, sliceBatch, take, takeInt32, takeRows } from '../../../vector/reshape.js';
import { sharedBatch } from '../../../vector/shared-memory.js';
import { sizeOfBatch } from '../../../vector/size.js';
import type { Vector } from '../../../vector/vector.js';
import { PAUSE, type Piece, type Portion, type RunningSink } from '../running.js';
import { Memory } from './memory.js';
import { orderByHash, PART_COUNT, Partitions, type Split } from './partitions.js';
import { RowTally } from './size.js';
import { SpilledRows } from './spilled-rows.js';

/** Rows are gathered to this many, or to this size, so that each partition gets a fair batch of them. */
const PIECE_ROWS = 2 ** 17;
const PIECE_BYTES = 2 ** 23;
/** A piece of this many ends where its text does, since rows that share their text are joined with no copy. */
const LEAST_PIECE_ROWS = 2 ** 14;

export class Exchange {
  /** The bytes that it holds in memory. */
  size = 0;
  readonly #pieces: Piece[] = [];
  #buffer: Batch[] = [];
  #buffered = new RowTally();
  #overflow: Partitions | undefined;

  constructor(
    private readonly split: Split,
    private readonly memory: Memory,
  ) {}

  get hasSpilled(): boolean {
    return this.#overflow !== undefined;
  }

  addRows(input: Batch): void {
    if (this.#overflow) return this.#overflow.add(input);
    const batch = applySelection(input);
    const last = this.#buffer.at(-1);
    const isFairPiece = this.#buffered.rowCount >= LEAST_PIECE_ROWS;
    if (last && isFairPiece && !haveSameText(last, batch)) this.#flush();
    const before = this.#buffered.size;
    this.#buffer.push(batch);
    this.#buffered.add(batch);
    const { rowCount, size } = this.#buffered;
    this.size += size - before;
    if (rowCount >= PIECE_ROWS || size >= PIECE_BYTES) this.#flush();
  }

  /** The portion's rows are nothing but keys. It stays in memory, and so cannot follow a spill. */
  addGroups({ rows, states, groups }: Portion): void {
    this.#flush();
    if (rows.rowCount === 0) return;
    const { order, bounds } = orderByHash(rows, [...rows.columns.keys()], this.split.depth);
    const piece = { rows: permuted(rows, order), bounds, states };
    this.addPieces([{ ...piece, groups: groups ? takeInt32(groups, order) : order }]);
  }

  /** Those of the same stage on another thread. They cannot follow a spill either. */
  addPieces(pieces: readonly Piece[]): void {
    this.#flush();
    for (const piece of pieces) {
      this.#pieces.push(piece);
      this.size += sizeOfBatch(piece.rows) + sizeOfData(piece.states);
    }
  }

  /** Sends all further rows to disk. */
  spill(): void {
    this.#flush();
    this.#overflow ??= new Partitions(this.split, this.memory);
  }

  /** All that it holds, unless some is on disk. */
  pieces(): readonly Piece[] | undefined {
    this.#flush();
    return this.#overflow ? undefined : this.#pieces;
  }

  /** Gives each partition to a sink of its own, and gives what those make of them. */
  *finish(startSink: () => RunningSink): Generator<Batch> {
    this.#flush();
    const spilled = this.#overflow?.finish();
    for (let part = 0; part < PART_COUNT; part++)
      yield* finishPartition(
        this.#pieces,
        part,
        startSink,
        spilled?.next().value as SpilledRows | undefined,
      );
    spilled?.next();
  }

  #flush(): void {
    if (this.#buffer.length === 0) return;
    const { types, keys, depth } = this.split;
    const batch = concatenateBatches(types, this.#buffer);
    [this.#buffer, this.#buffered] = [[], new RowTally()];
    const { order, bounds } = orderByHash(batch, keys, depth);
    this.#pieces.push({ rows: permuted(batch, order), bounds });
  }
}

function haveSameText(first: Batch, second: Batch): boolean {
  const textOf = (vector: Vector) =>
    vector.form === 'dictionary' ? vector.dictionary : vector.form === 'bytes' && vector.bytes;
  return first.columns.every((column, at) => textOf(column) === textOf(second.columns[at]));
}

function permuted({ columns, rowCount }: Batch, order: Int32Array): Batch {
  const permute = (vector: Vector) =>
    vector.form === 'bytes' || (vector.form === 'dictionary' && !repaysItsDictionary(vector))
      ? permuteText(vector, order)
      : take(vector, order);
  return sharedBatch({ columns: columns.map(permute), rowCount });
}

/** The result of one partition: its part of each piece, and then its rows on disk. */
export function* finishPartition(
  pieces: readonly Piece[],
  part: number,
  startSink: () => RunningSink,
  spilled?: SpilledRows,
): Generator<Batch> {
  const portions = pieces.flatMap((piece) => portionOf(piece, part) ?? []);
  if (portions.length === 0 && !spilled?.tally.rowCount) return;
  const sink = startSink();
  yield* sink.absorb({ portions }) ?? [];
  for (const batch of spilled ?? []) {
    yield* sink.add(batch) ?? [];
    yield PAUSE;
  }
  yield* sink.finish();
}

function portionOf(
  { rows, bounds, order, states, groups }: Piece,
  part: number,
): Portion | undefined {
  const [start, end] = [bounds[part], bounds[part + 1]];
  if (start === end) return undefined;
  if (order) return { rows: takeRows(rows, order.subarray(start, end)) };
  return { rows: sliceBatch(rows, start, end), states, groups: groups?.subarray(start, end) };
}

/** Whether a sink's rows are worth dividing among threads, once it has this many. */
export function isWorthDividing(count: number, least: number, settings: Settings): boolean {
  if (!runtime.startThread) return false;
  return count >= (setting(settings, 'kindling.parallel') === 'partitions' ? 1 : least);
}
