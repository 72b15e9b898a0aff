import type { SparkSession } from '../../dataframe/spark-session.js';
import { backquoted, quoteIfNeeded } from '../../types/data-type.js';

/** A line for each table and view: `sales(store string, qty int)`. */
export async function schemaText({ catalog }: SparkSession): Promise<string> {
  let text = '';
  for (const { name } of await catalog.listTables()) {
    // A view whose table was dropped has no columns to tell of.
    const columns = await catalog.listColumns(backquoted(name)).catch(() => []);
    const listed = columns.map((column) => `${quoteIfNeeded(column.name)} ${column.dataType}`);
    text += `${quoteIfNeeded(name)}(${listed.join(', ')})\n`;
  }
  return text;
}
