/** The table that a notebook shows for a DataFrame. */
import type { DataFrame } from '../../../dataframe/data-frame.js';
import { collectRows, showFormat } from '../../../dataframe/results/query-result.js';
import { shorten } from '../../../dataframe/results/show.js';
import type { RunOptions } from '../../../physical/execution/options.js';
import type { HtmlString } from '../../protocol/generated/spark/connect/relations_pb.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export async function htmlTable(
  frame: DataFrame,
  { numRows, truncate }: HtmlString,
  options: RunOptions,
): Promise<string> {
  const result = await frame
    .limit(numRows + 1)
    .act(options, (query, engine) => engine.start(query));
  const rows = await collectRows(result, showFormat);
  const line = (tag: string, cells: readonly string[]) => {
    const escaped = cells.map((cell) => cell.replace(/[&<>"]/g, (mark) => ENTITIES[mark]));
    return `<tr>${escaped.map((cell) => `<${tag}>${cell}</${tag}>`).join('')}</tr>\n`;
  };
  const names = result.schema.fields.map(({ name }) => name);
  const shown = rows.slice(0, numRows).map((row) => row.map((cell) => shorten(cell, truncate)));
  const body = shown.map((row) => line('td', row)).join('');
  const more =
    rows.length > numRows ? `only showing top ${numRows} row${numRows === 1 ? '' : 's'}\n` : '';
  return `<table border='1'>\n${line('th', names)}${body}</table>\n${more}`;
}
