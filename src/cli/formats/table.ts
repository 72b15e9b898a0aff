import { type QueryResult, showFormat, streamRows } from '../../dataframe/results/query-result.js';
import { layOut } from '../../dataframe/results/show.js';
import { harmlessCell } from '../controls.js';

/** A grid's widths depend on all its rows, so a long result is printed as several. */
const ROWS_IN_GRID = 10_000;
const WHOLE = { rowLimit: Infinity, cellLimit: 0, vertical: false };

/** As `show` prints with no limit on rows or on the length of cells, and no control characters. */
export async function* tableText(result: QueryResult): AsyncGenerator<string> {
  const names = result.schema.fields.map(({ name }) => harmlessCell(name));
  let grid: string[][] = [];
  for await (const rows of streamRows(result, showFormat)) {
    for (const row of rows) {
      if (grid.length === ROWS_IN_GRID) {
        yield layOut(names, grid, WHOLE);
        grid = [];
      }
      grid.push(row.map(harmlessCell));
    }
  }
  yield layOut(names, grid, WHOLE);
}
