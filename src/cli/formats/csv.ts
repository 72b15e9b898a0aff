import {
  type QueryResult,
  type RowFormat,
  shellFormat,
  streamRows,
} from '../../dataframe/results/query-result.js';
import { withoutFormula } from '../../formats/csv/formulas.js';
import type { Presentation } from './index.js';

/** RFC 4180, with a header. NULL is an empty field, and the empty string is `""`. */
export async function* csvText(result: QueryResult, options: Presentation): AsyncGenerator<string> {
  const textField = (text: string) => quoted(options.keepsFormulas ? text : withoutFormula(text));
  const lineFormat: RowFormat<string> = (fields, settings) => {
    const print = shellFormat(fields, settings);
    const writers = fields.map(({ type }) =>
      type.kind === 'string' || type.kind === 'binary' ? textField : quoted,
    );
    return (values) =>
      lineOf(print(values).map((cell, at) => (values[at] === null ? '' : writers[at](cell))));
  };
  // The header waits for the first rows, so that a query that fails at once prints nothing.
  let header = lineOf(result.schema.fields.map(({ name }) => textField(name)));
  for await (const lines of streamRows(result, lineFormat)) {
    yield header + lines.join('');
    header = '';
  }
  yield header;
}

function lineOf(fields: readonly string[]): string {
  return `${fields.join(',')}\n`;
}

function quoted(text: string): string {
  return /^$|[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
