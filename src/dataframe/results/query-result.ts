import type { QueryResult, QueryEngine } from '../../session/session.js';
import { claimHeap } from '../../platform/heap.js';
import type { Relation } from '../../syntax/relation.js';
import { chosenBinaryStyle } from '../../settings/binary-style.js';
import type { Settings } from '../../settings/settings.js';
import type { Field } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { shellText, showText } from '../../types/value-text.js';
import { type Reader, readerOf } from '../../vector/access.js';
import { type Batch, positionsOf } from '../../vector/batch.js';
import { sizeOfBatch } from '../../vector/size.js';
import { appendTo } from './gathered.js';

export type { QueryResult };

/** Rows are converted about this many bytes at a time, with a look at the heap in between. */
const CHUNK_BYTES = 2 ** 20;
/** What a row, and each of its cells, takes in JavaScript beside the values. */
const ROW_BYTES = 128;
const CELL_BYTES = 32;

/** Prepares the conversion of the engine's rows to those that a user gets. */
export type RowFormat<Row> = (
  fields: readonly Field[],
  settings: Settings,
) => (values: readonly Value[]) => Row;

/** The rows are computed as they are read. */
export function startQuery(query: Relation, engine: QueryEngine): Promise<QueryResult> {
  return engine.start(query);
}

export async function* streamRows<Row>(
  { schema, settings, batches }: QueryResult,
  format: RowFormat<Row>,
): AsyncGenerator<Row[]> {
  const convert = format(schema.fields, settings);
  for await (const batch of batches) {
    const { columns, rowCount } = batch;
    const readers = columns.map((column) => readerOf(column, rowCount));
    const rowBytes = ROW_BYTES + CELL_BYTES * columns.length + (2 * sizeOfBatch(batch)) / rowCount;
    const step = Math.ceil(CHUNK_BYTES / rowBytes);
    const positions = positionsOf(batch);
    for (let start = 0; start < rowCount; start += step) {
      const rows = positions.subarray(start, start + step);
      claimHeap(rows.length * rowBytes);
      yield converted(rows, readers, convert);
    }
  }
}

function converted<Row>(
  rows: Int32Array,
  readers: readonly Reader[],
  convert: (values: readonly Value[]) => Row,
): Row[] {
  return Array.from(rows, (row) => convert(readers.map((read) => read(row))));
}

export async function collectRows<Row>(
  result: QueryResult,
  format: RowFormat<Row>,
): Promise<Row[]> {
  const collected: Row[] = [];
  for await (const rows of streamRows(result, format)) appendTo(collected, rows);
  return collected;
}

/** The same result, less the batches before those that hold its last `count` rows. */
export function lastRows(result: QueryResult, count: number): QueryResult {
  async function* lastBatches(): AsyncGenerator<Batch> {
    const kept: Batch[] = [];
    let rowCount = 0;
    for await (const batch of result.batches) {
      kept.push(batch);
      rowCount += batch.rowCount;
      while (kept.length > 0 && rowCount - kept[0].rowCount >= count) {
        rowCount -= kept[0].rowCount;
        kept.shift();
      }
    }
    yield* kept;
  }
  return { ...result, batches: lastBatches() };
}

export const shellFormat = textFormat(shellText);
export const showFormat = textFormat(showText);

function textFormat(print: typeof shellText): RowFormat<string[]> {
  return (fields, settings) => {
    const options = { timeZone: settings.timeZone, binaryStyle: chosenBinaryStyle(settings) };
    return (values) => fields.map(({ type }, index) => print(values[index], type, options));
  };
}
