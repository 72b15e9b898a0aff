import Papa from 'papaparse';
import {
  type QueryResult,
  type RowFormat,
  shellFormat,
  streamRows,
} from '../../dataframe/results/query-result.js';
import { withoutFormula } from '../../formats/csv/formulas.js';
import type { Presentation } from './index.js';

type Cells = (string | null)[];

/** RFC 4180, with a header. NULL is an empty field, and the empty string is `""`. */
export async function* csvText(result: QueryResult, options: Presentation): AsyncGenerator<string> {
  const guarded = (text: string) => (options.keepsFormulas ? text : withoutFormula(text));
  const cellFormat: RowFormat<Cells> = (fields, settings) => {
    const print = shellFormat(fields, settings);
    const isText = fields.map(({ type }) => type.kind === 'string' || type.kind === 'binary');
    return (values) =>
      print(values).map((cell, at) =>
        values[at] === null ? null : isText[at] ? guarded(cell) : cell,
      );
  };
  // The header waits for the first rows, so that a query that fails at once prints nothing.
  const names = result.schema.fields.map(({ name }) => guarded(name));
  let header = options.omitsHeader ? '' : linesOf([names], options);
  for await (const rows of streamRows(result, cellFormat)) {
    yield header + linesOf(rows, options);
    header = '';
  }
  yield header;
}

function linesOf(rows: readonly Cells[], { delimiter = ',' }: Presentation): string {
  if (rows.length === 0) return '';
  return `${Papa.unparse([...rows], { delimiter, newline: '\n', quotes: (cell) => cell === '' })}\n`;
}
