import { type QueryResult, shellFormat, streamRows } from '../../dataframe/results/query-result.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  '\\': '\\\\',
};

/** As the `spark-sql` shell prints, but with escapes, so that a line is always one row. */
export async function* tsvText(result: QueryResult): AsyncGenerator<string> {
  for await (const rows of streamRows(result, shellFormat)) {
    yield rows.map((row) => `${row.map(escaped).join('\t')}\n`).join('');
  }
}

function escaped(cell: string): string {
  return cell.replace(/[\t\n\r\\]/g, (character) => ESCAPES[character]);
}
