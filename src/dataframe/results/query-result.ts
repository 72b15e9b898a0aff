import type { QueryResult, Turn } from '../../session/backend.js';
import type { Relation } from '../../syntax/relation.js';
import { chosenBinaryStyle } from '../../settings/binary-style.js';
import type { Settings } from '../../settings/settings.js';
import type { Field } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { shellText, showText } from '../../types/value-text.js';
import { rowsOf } from '../../vector/access.js';
import type { Batch } from '../../vector/batch.js';

export type { QueryResult };

/** Prepares the conversion of the engine's rows to those that a user gets. */
export type RowFormat<Row> = (
  fields: readonly Field[],
  settings: Settings,
) => (values: readonly Value[]) => Row;

/** The rows are computed as they are read. */
export function startQuery(query: Relation, turn: Turn): Promise<QueryResult> {
  return turn.start(query);
}

export async function* streamRows<Row>(
  { schema, settings, batches }: QueryResult,
  format: RowFormat<Row>,
): AsyncGenerator<Row[]> {
  const convert = format(schema.fields, settings);
  for await (const batch of batches) yield rowsOf(batch).map((values) => convert(values));
}

export async function collectRows<Row>(
  result: QueryResult,
  format: RowFormat<Row>,
): Promise<Row[]> {
  const collected: Row[] = [];
  for await (const rows of streamRows(result, format)) for (const row of rows) collected.push(row);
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
