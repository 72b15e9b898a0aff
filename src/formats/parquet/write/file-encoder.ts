import type { SchemaElement } from 'hyparquet';
import { concatenateBytes } from '../../../types/bytes.js';
import { encodeUtf8 } from '../../../types/utf8.js';
import { type Batch, BATCH_SIZE, countRows } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { detach, splitBatch } from '../../../vector/reshape.js';
import type { Encoder } from '../../format.js';
import { leavesOf, type Shape } from '../shape.js';
import { ByteSink } from '../../../codecs/byte-sink.js';
import { ChunkWriter } from './chunk-writer.js';
import type { Codec } from './codecs.js';
import { fileMetadata, type RowGroupSummary } from './metadata.js';
import { shred } from './shred.js';

/** What all the files of one write have in common. */
export interface FilePlan {
  readonly elements: readonly SchemaElement[];
  readonly columns: readonly Shape[];
  readonly properties: Readonly<Record<string, string>>;
  readonly codec: Codec;
  readonly usesDictionaries: boolean;
  readonly rowGroupBytes: number;
  /** The files in the making, which share `HELD_BYTES`. */
  readonly open: Set<Encoder>;
}

const MAGIC = encodeUtf8('PAR1');
/** A row group is a reader's unit of work and of pruning, so it is kept well below Spark's. */
const ROW_GROUP_ROWS = 16 * BATCH_SIZE;
const HELD_BYTES = 64 * 1024 * 1024;
/** Small batches wait until they fill a page, or are this many. */
const MOST_WAITING_BATCHES = 256;

/** Holds one row group at a time, as compressed pages. */
export class FileEncoder implements Encoder {
  readonly #output: Uint8Array[] = [MAGIC];
  readonly #rowGroups: RowGroupSummary[] = [];
  readonly #waiting: Batch[] = [];
  #offset = MAGIC.length;
  #chunks: ChunkWriter[];
  #rowCount = 0;

  constructor(private readonly plan: FilePlan) {
    this.#chunks = this.#newChunks();
    plan.open.add(this);
  }

  push(batch: Batch): Uint8Array {
    for (const piece of splitBatch(batch, BATCH_SIZE)) {
      const fillsPage = countRows(this.#waiting) + piece.rowCount >= BATCH_SIZE;
      this.#waiting.push(fillsPage ? piece : { ...piece, columns: piece.columns.map(detach) });
      if (fillsPage || this.#waiting.length === MOST_WAITING_BATCHES) this.#addPages();
      if (this.#isFull()) this.#endRowGroup();
    }
    return concatenateBytes(this.#output.splice(0));
  }

  finish(): Uint8Array {
    this.plan.open.delete(this);
    if (this.#waiting.length > 0) this.#addPages();
    if (this.#rowCount > 0) this.#endRowGroup();
    const footer = new ByteSink();
    footer.append(fileMetadata(this.plan.elements, this.#rowGroups, this.plan.properties));
    footer.uint32(footer.length);
    return concatenateBytes([...this.#output, footer.finish(), MAGIC]);
  }

  #addPages(): void {
    const { columns } = this.plan;
    const types = columns.map(({ type }) => type);
    const batch = concatenateBatches(types, this.#waiting.splice(0));
    columns
      .flatMap((shape, at) => shred(batch.columns[at], shape))
      .forEach((slots, leaf) => this.#chunks[leaf].addPage(slots));
    this.#rowCount += batch.rowCount;
  }

  #isFull(): boolean {
    const { rowGroupBytes, open } = this.plan;
    const size = this.#chunks.reduce((sum, chunk) => sum + chunk.size, 0);
    const limit = Math.min(rowGroupBytes, HELD_BYTES / open.size);
    return this.#rowCount >= ROW_GROUP_ROWS || (size > 0 && size >= limit);
  }

  #endRowGroup(): void {
    const chunks = this.#chunks.map((chunk) => {
      const { parts, summary } = chunk.finish(this.#offset);
      this.#output.push(...parts);
      this.#offset += summary.size;
      return summary;
    });
    this.#rowGroups.push({ rowCount: this.#rowCount, chunks });
    this.#chunks = this.#newChunks();
    this.#rowCount = 0;
  }

  #newChunks(): ChunkWriter[] {
    const { columns, codec, usesDictionaries } = this.plan;
    return columns.flatMap(leavesOf).map((leaf) => new ChunkWriter(leaf, codec, usesDictionaries));
  }
}
