import { type QueryResult, showFormat, streamRows } from '../../dataframe/results/query-result.js';
import { isNumeric } from '../../types/data-type.js';
import { harmless } from '../controls.js';

/** An underscore between two letters means nothing to Markdown. */
const MARKUP = /[\\|`*[\]<>&~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

/** A table of GitHub's Markdown, in which no cell is read as markup or HTML. */
export async function* markdownText(result: QueryResult): AsyncGenerator<string> {
  const { fields } = result.schema;
  const rules = fields.map(({ type }) => (isNumeric(type) ? '---:' : '---'));
  // The header waits for the first rows, so that a query that fails at once prints nothing.
  let header = lineOf(fields.map(({ name }) => name)) + lineOf(rules);
  for await (const rows of streamRows(result, showFormat)) {
    yield header + rows.map(lineOf).join('');
    header = '';
  }
  yield header;
}

function lineOf(cells: readonly string[]): string {
  const escaped = cells.map((cell) =>
    harmless(cell.replace(MARKUP, '\\$&').replace(/\r\n?|\n/g, '<br>')),
  );
  return `| ${escaped.join(' | ')} |\n`;
}
