/** The rows of results stay in the worker, in columns, and the page asks for a few at a time. */
import type { DataFrame } from '../../../src/dataframe/data-frame.js';
import {
  type QueryResult,
  shellFormat,
  startQuery,
} from '../../../src/dataframe/results/query-result.js';
import { typeName } from '../../../src/types/data-type.js';
import { rowsOf } from '../../../src/vector/access.js';
import type { Batch } from '../../../src/vector/batch.js';
import { applySelection, sliceBatch } from '../../../src/vector/reshape.js';
import { sizeOfBatch } from '../../../src/vector/size.js';
import type { Result, Row } from './protocol.js';
import { taskOptions } from './task.js';

const MOST_ROWS = 5_000_000;
const MOST_BYTES = 2 ** 30;

export interface Rows extends Omit<QueryResult, 'batches'> {
  readonly batches: readonly Batch[];
  readonly rowCount: number;
  readonly isCut: boolean;
}

export interface KeptResult extends Rows {
  readonly sql: string;
  readonly frame: DataFrame;
}

const kept = new Map<number, KeptResult>();
let lastId = 0;

export async function readRows(frame: DataFrame, mostRows = MOST_ROWS): Promise<Rows> {
  const result = await frame.act(taskOptions(), startQuery);
  const batches: Batch[] = [];
  let [rowCount, bytes] = [0, 0];
  for await (const given of result.batches) {
    const room = bytes > MOST_BYTES ? 0 : mostRows - rowCount;
    const whole = applySelection(given);
    const batch = whole.rowCount > room ? sliceBatch(whole, 0, room) : whole;
    if (batch.rowCount > 0) batches.push(batch);
    rowCount += batch.rowCount;
    bytes += sizeOfBatch(batch);
    if (batch !== whole) return { ...result, batches, rowCount, isCut: true };
  }
  return { ...result, batches, rowCount, isCut: false };
}

export function keep(result: KeptResult): Result {
  const { sql, schema, rowCount, isCut } = result;
  kept.set(++lastId, result);
  const columns = schema.fields.map(({ name, type }) => ({ name, type: typeName(type) }));
  return { id: lastId, sql, columns, rowCount, isCut };
}

export function release(id: number): void {
  kept.delete(id);
}

export function keptResult(id: number): KeptResult {
  const result = kept.get(id);
  if (!result) throw new Error('That result is gone. Run the query again.');
  return result;
}

/** The texts are those of the `spark-sql` shell, but NULL is told from the string 'NULL'. */
export function textRows(
  { schema, settings, batches }: Omit<Rows, 'rowCount' | 'isCut'>,
  start: number,
  count: number,
): Row[] {
  const print = shellFormat(schema.fields, settings);
  const rows: Row[] = [];
  let offset = 0;
  for (const batch of batches) {
    const from = Math.max(0, start - offset);
    const to = Math.min(batch.rowCount, start + count - offset);
    offset += batch.rowCount;
    for (const values of from < to ? rowsOf(sliceBatch(batch, from, to)) : []) {
      rows.push(print(values).map((text, at) => (values[at] === null ? null : text)));
    }
  }
  return rows;
}
