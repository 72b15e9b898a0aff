import { schemaOf } from '../../engine/result-schema.js';
import type { StatementRun } from '../../engine/statement-run.js';
import type { Relation } from '../../plan/syntax/relation.js';
import { setting, type Settings } from '../../settings/settings.js';
import type { Field, StructType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { shellText, showText } from '../../types/value-text.js';
import { rowsOf } from '../../vector/access.js';
import type { Batch } from '../../vector/batch.js';

/** An analyzed query, which starts to run when its batches are read. */
export interface QueryResult {
  readonly schema: StructType;
  readonly settings: Settings;
  readonly batches: AsyncIterable<Batch>;
}

/** Prepares the conversion of the engine's rows to those that a user gets. */
export type RowFormat<Row> = (
  fields: readonly Field[],
  settings: Settings,
) => (values: readonly Value[]) => Row;

export async function startQuery(query: Relation, run: StatementRun): Promise<QueryResult> {
  const plan = await run.analyze(query);
  return { schema: schemaOf(plan), settings: run.settings, batches: run.stream(plan) };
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

export const shellFormat = textFormat(shellText);
export const showFormat = textFormat(showText);

function textFormat(print: typeof shellText): RowFormat<string[]> {
  return (fields, settings) => {
    // Each printer has its own default style for bytes.
    const key = 'spark.sql.binaryOutputStyle';
    const binaryStyle = settings.values.has(key) ? setting(settings, key) : undefined;
    const options = { timeZone: settings.timeZone, binaryStyle };
    return (values) => fields.map(({ type }, index) => print(values[index], type, options));
  };
}
