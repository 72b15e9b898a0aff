import type { QueryResult } from '../../dataframe/results/query-result.js';
import { UsageError } from '../options.js';
import type { Styled } from '../output.js';

export type FormatName = 'table' | 'box' | 'tsv' | 'csv' | 'json';

/** How results are printed. */
export interface Presentation {
  readonly format: FormatName;
  readonly keepsFormulas: boolean;
  /** The most rows in a box. */
  readonly shownRows: number;
  readonly isSilent: boolean;
}

/** Gives the text of a result piece by piece, running the query only as far as it is read. */
type OutputFormat = (result: QueryResult, options: Presentation) => AsyncIterable<string | Styled>;

const FORMATS: Readonly<Record<FormatName, () => Promise<OutputFormat>>> = {
  table: async () => (await import('./table.js')).tableText,
  box: async () => (await import('./box.js')).boxText,
  tsv: async () => (await import('./tsv.js')).tsvText,
  csv: async () => (await import('./csv.js')).csvText,
  json: async () => (await import('./json.js')).jsonText,
};

export function loadFormat(name: FormatName): Promise<OutputFormat> {
  return FORMATS[name]();
}

export function formatNamed(name: string): FormatName {
  if (Object.hasOwn(FORMATS, name)) return name as FormatName;
  const names = Object.keys(FORMATS).join(', ');
  throw new UsageError(`There is no format '${name}'. Use one of ${names}.`);
}
