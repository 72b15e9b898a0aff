import type { QueryResult } from '../../dataframe/results/query-result.js';
import { UsageError } from '../options.js';
import type { Styled } from '../output.js';

export type FormatName = 'table' | 'box' | 'vertical' | 'markdown' | 'tsv' | 'csv' | 'json';

/** How results are printed. */
export interface Presentation {
  readonly format: FormatName;
  readonly keepsFormulas: boolean;
  /** The most rows in a box. By default, as many as fit the terminal. */
  readonly shownRows?: number;
  /** Whether a result that is longer than the terminal goes to a pager. */
  readonly pages: boolean;
  /** Of `csv`. */
  readonly delimiter?: string;
  readonly omitsHeader?: boolean;
  /** Whether the text goes to a file, and so has no colours and no limit on its width. */
  readonly isForFile?: boolean;
  readonly isSilent: boolean;
}

/** Gives the text of a result piece by piece, running the query only as far as it is read. */
type OutputFormat = (result: QueryResult, options: Presentation) => AsyncIterable<string | Styled>;

const FORMATS: Readonly<Record<FormatName, () => Promise<OutputFormat>>> = {
  table: async () => (await import('./table.js')).tableText,
  box: async () => (await import('./box.js')).boxText,
  vertical: async () => (await import('./vertical.js')).verticalText,
  markdown: async () => (await import('./markdown.js')).markdownText,
  tsv: async () => (await import('./tsv.js')).tsvText,
  csv: async () => (await import('./csv.js')).csvText,
  json: async () => (await import('./json.js')).jsonText,
};

/** What DuckDB and others call them. */
const OTHER_NAMES = new Map<string, FormatName>([
  ['duckbox', 'box'],
  ['line', 'vertical'],
  ['md', 'markdown'],
  ['tabs', 'tsv'],
  ['jsonl', 'json'],
  ['jsonlines', 'json'],
  ['ndjson', 'json'],
]);

export function loadFormat(name: FormatName): Promise<OutputFormat> {
  return FORMATS[name]();
}

export function formatNamed(name: string): FormatName {
  if (Object.hasOwn(FORMATS, name)) return name as FormatName;
  const same = OTHER_NAMES.get(name);
  if (same) return same;
  const names = Object.keys(FORMATS).join(', ');
  throw new UsageError(`There is no format '${name}'. Use one of ${names}.`);
}
