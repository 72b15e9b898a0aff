import * as arrow from 'apache-arrow';
import { notImplemented } from '../../../errors/spark-error.js';
import type { Settings } from '../../../settings/settings.js';
import { concatenateBytes } from '../../../types/bytes.js';
import { isNested } from '../../../types/data-type.js';
import { readerOf } from '../../../vector/access.js';
import { newBytes } from '../../../vector/allocate.js';
import { type Batch, BATCH_SIZE } from '../../../vector/batch.js';
import { splitBatch } from '../../../vector/reshape.js';
import type { Vector } from '../../../vector/vector.js';
import type { Encoder } from '../../format.js';
import { TaskQueue } from '../../task-queue.js';
import { MAGIC } from '../thrift.js';
import type { JoinedFooter } from './joined-footer.js';
import type { PageOptions } from './properties.js';
import { encodeRowGroup, type RowGroupInput } from './row-group.js';

/** What all the files of one write have in common. */
export interface FilePlan {
  readonly schema: arrow.Schema;
  readonly rowGroupBytes: number;
  readonly pages: PageOptions;
  readonly settings: Settings;
  /** The files in the making, which share `HELD_BYTES`. */
  readonly open: Set<Encoder>;
  toArrow(batch: Batch): arrow.RecordBatch;
}

/** A row group is a reader's unit of work and of pruning, so it is kept well below Spark's. */
const ROW_GROUP_ROWS = 16 * BATCH_SIZE;
const HELD_BYTES = 64 * 2 ** 20;
/** The library needs several copies of a row at once, in a memory of at most 4 GB. */
const LARGEST_ROW_MEGABYTES = 256;
/** About what the objects of one Arrow array take, which counts where batches are tiny. */
const BYTES_PER_ARRAY = 400;

/** Among so many rows, 3% are repeats where a column has about 35,000 values. */
const SAMPLED_ROWS = 2048;

const ROW_GROUPS = { name: 'parquetRowGroup', run: encodeRowGroup, leastToShare: 1 } as const;

/** Fills one row group at a time, as Arrow batches. Nothing stays in the library between calls. */
export class FileEncoder implements Encoder {
  readonly #output: Uint8Array[] = [MAGIC];
  readonly #held: arrow.RecordBatch[] = [];
  readonly #queue: TaskQueue<RowGroupInput, Uint8Array>;
  /** For each row group in the queue, which of its leaves hold NaN. */
  readonly #withNaN: boolean[][] = [];
  /** As the file's first large batch shows. */
  #plainColumns: string[] | undefined;
  #heldRows = 0;
  #heldBytes = 0;

  constructor(
    private readonly plan: FilePlan,
    private readonly footer: JoinedFooter,
  ) {
    plan.open.add(this);
    this.#queue = new TaskQueue(ROW_GROUPS, plan.settings);
  }

  async push(batch: Batch): Promise<Uint8Array> {
    for (const piece of splitBatch(batch, BATCH_SIZE)) await this.#hold(piece);
    return concatenateBytes(this.#output.splice(0));
  }

  async finish(): Promise<Uint8Array> {
    this.plan.open.delete(this);
    // With no rows this makes no row group, but still gives the footer its schema.
    const last = await encodeRowGroup(await this.#takeHeld());
    this.#join([...(await this.#queue.finish()), last]);
    return concatenateBytes([...this.#output, this.footer.finish()]);
  }

  async #hold(batch: Batch): Promise<void> {
    const records = this.plan.toArrow(batch);
    const { byteLength } = records.data;
    if (byteLength > HELD_BYTES && batch.rowCount > 1) {
      const size = Math.ceil(batch.rowCount / Math.ceil(byteLength / HELD_BYTES));
      for (const piece of splitBatch(batch, size)) await this.#hold(piece);
      return;
    }
    if (byteLength > LARGEST_ROW_MEGABYTES * 2 ** 20) {
      throw notImplemented(`writing a row of more than ${LARGEST_ROW_MEGABYTES} MB to Parquet`);
    }
    if (!this.#plainColumns && batch.rowCount >= SAMPLED_ROWS) {
      const isPlain = (_: unknown, at: number) => seldomRepeats(batch.columns[at]);
      this.#plainColumns = this.plan.schema.names.filter(isPlain).map(String);
    }
    this.#held.push(records);
    this.#heldRows += batch.rowCount;
    this.#heldBytes += byteLength + BYTES_PER_ARRAY * records.numCols;
    const mostBytes = Math.min(this.plan.rowGroupBytes, HELD_BYTES / this.plan.open.size);
    if (this.#heldRows >= ROW_GROUP_ROWS || this.#heldBytes >= mostBytes)
      this.#join(await this.#queue.add(await this.#takeHeld()));
  }

  async #takeHeld(): Promise<RowGroupInput> {
    const batches = this.#held.splice(0);
    this.#heldRows = this.#heldBytes = 0;
    this.#withNaN.push(leavesWithNaN(batches));
    const { schema, pages } = this.plan;
    const rows = await streamOf(new arrow.Table(schema, batches));
    return { rows, pages, plainColumns: this.#plainColumns ?? [] };
  }

  #join(files: readonly Uint8Array[]): void {
    for (const file of files)
      this.#output.push(...this.footer.add(file, this.#withNaN.shift() ?? []));
  }
}

/** Such a column would outgrow its dictionary, after the library had spent long on filling it. */
function seldomRepeats(column: Vector): boolean {
  if (isNested(column.type) || column.type.kind === 'binary') return false;
  const read = readerOf(column);
  const sample = new Set(Array.from({ length: SAMPLED_ROWS }, (_, row) => read(row)));
  return sample.size > 0.97 * SAMPLED_ROWS;
}

/**
 * In shared memory, so that it goes to another thread with no copy. `tableToIPC` would also write
 * an array that two columns share only once.
 */
async function streamOf(table: arrow.Table): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  const writer = arrow.RecordBatchStreamWriter.writeAll(table) as AsyncIterable<Uint8Array>;
  for await (const chunk of writer) chunks.push(chunk);
  return concatenateBytes(chunks, newBytes);
}

function leavesWithNaN(batches: readonly arrow.RecordBatch[]): boolean[] {
  const found: boolean[] = [];
  for (const { data } of batches) {
    for (const [at, { type, values }] of leafArrays(data).entries()) {
      found[at] ||= arrow.DataType.isFloat(type) && (values as Float64Array).includes(NaN);
    }
  }
  return found;
}

function leafArrays(data: arrow.Data): arrow.Data[] {
  return data.children.length === 0 ? [data] : data.children.flatMap(leafArrays);
}
