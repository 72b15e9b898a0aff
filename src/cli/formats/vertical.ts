import { type QueryResult, showFormat, streamRows } from '../../dataframe/results/query-result.js';
import { cellsIn, padded } from '../characters.js';
import { harmlessCell } from '../controls.js';

/** A line for each value, and an empty one between rows. */
export async function* verticalText(result: QueryResult): AsyncGenerator<string> {
  const names = result.schema.fields.map(({ name }) => harmlessCell(name));
  const width = Math.max(...names.map(cellsIn));
  const labels = names.map((name) => padded(name, width, true));
  let separator = '';
  for await (const rows of streamRows(result, showFormat)) {
    const records = rows.map((row) =>
      row.map((cell, at) => `${labels[at]} = ${harmlessCell(cell)}\n`).join(''),
    );
    yield separator + records.join('\n');
    separator = '\n';
  }
}
