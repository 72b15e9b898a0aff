import Papa from 'papaparse';
import { type QueryResult, shellFormat, streamRows } from '../../dataframe/results/query-result.js';

const UNQUOTED = { delimiter: '\t', newline: '\n', quoteChar: '' };
const ESCAPES: Readonly<Record<string, string>> = {
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  '\\': '\\\\',
};

/** As the `spark-sql` shell prints, but with escapes, so that a line is always one row. */
export async function* tsvText(result: QueryResult): AsyncGenerator<string> {
  for await (const rows of streamRows(result, shellFormat)) {
    const cells = rows.map((row) => row.map(escaped));
    if (cells.length > 0) yield `${Papa.unparse(cells, UNQUOTED)}\n`;
  }
}

function escaped(cell: string): string {
  return cell.replace(/[\t\n\r\\]/g, (character) => ESCAPES[character]);
}
