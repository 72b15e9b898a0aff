import type { QueryResult } from '../../dataframe/results/query-result.js';
import { csvText, type CsvOptions } from './csv.js';
import { jsonText } from './json.js';
import { tableText } from './table.js';
import { tsvText } from './tsv.js';

/** Gives the text of a result piece by piece, running the query only as far as it is read. */
type OutputFormat = (result: QueryResult, options: CsvOptions) => AsyncIterable<string>;

export type FormatName = 'table' | 'tsv' | 'csv' | 'json';

export const OUTPUT_FORMATS: Readonly<Record<FormatName, OutputFormat>> = {
  table: tableText,
  tsv: tsvText,
  csv: csvText,
  json: jsonText,
};

export function isFormatName(name: string): name is FormatName {
  return Object.hasOwn(OUTPUT_FORMATS, name);
}
