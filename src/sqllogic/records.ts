import { SparkError } from '../errors/spark-error.js';

const SORT_MODES = ['nosort', 'rowsort', 'valuesort'] as const;

export type SortMode = (typeof SORT_MODES)[number];

/** A statement or a query, and what it should give. */
export interface SltRecord {
  readonly kind: 'statement' | 'query';
  /** The lines it takes up, from its header on, counted from zero. The end is not one of them. */
  readonly start: number;
  readonly end: number;
  readonly sql: string;
  /** Set where an error is expected. It is empty when any condition will do. */
  readonly error?: string;
  /** SQLite's column types, such as `IIT`. Without them, cells are compared as Spark prints them. */
  readonly types?: string;
  readonly checksSchema?: boolean;
  readonly sortMode?: SortMode;
  readonly label?: string;
  /** The lines after `----`, if that is there. */
  readonly results?: readonly string[];
  /** Results with more values than this are filled in as a hash. Zero means never. */
  readonly hashThreshold: number;
  readonly isSkipped: boolean;
}

type Header = Pick<SltRecord, 'error' | 'types' | 'checksSchema' | 'sortMode' | 'label'>;

/** The records of a file, as they apply to the engine of this name. */
export function readRecords(lines: readonly string[], engine: string, path: string): SltRecord[] {
  const records: SltRecord[] = [];
  let hashThreshold = 0;
  let isSkipped = false;
  for (let start = 0; start < lines.length; start++) {
    const [word, ...rest] = lines[start].replace(/#.*/, '').trim().split(/\s+/);
    if (word === '') continue;
    if (word === 'skipif' || word === 'onlyif') {
      isSkipped ||= (rest[0] === engine) === (word === 'skipif');
      continue;
    }
    if (word === 'halt') {
      if (!isSkipped) break;
    } else if (word === 'hash-threshold' && /^\d+$/.test(rest[0])) {
      if (!isSkipped) hashThreshold = Number(rest[0]);
    } else {
      const record = readRecord(lines, start, word, rest);
      if (!record) throw malformed(path, start, lines[start]);
      records.push({ ...record, hashThreshold, isSkipped });
      start = record.end;
    }
    isSkipped = false;
  }
  return records;
}

function readRecord(
  lines: readonly string[],
  start: number,
  kind: string,
  words: readonly string[],
): Omit<SltRecord, 'hashThreshold' | 'isSkipped'> | undefined {
  if (kind !== 'statement' && kind !== 'query') return undefined;
  const header = readHeader(kind, words);
  const sqlEnd = findLine(lines, start + 1, (line) => /^(----)?\s*$/.test(line));
  const sql = lines.slice(start + 1, sqlEnd).join('\n');
  if (!header || sql === '') return undefined;
  if (!lines.at(sqlEnd)?.startsWith('----')) return { kind, start, end: sqlEnd, sql, ...header };
  // A result can consist of spaces, so only a line with nothing on it ends the results.
  const end = findLine(lines, sqlEnd, (line) => line === '');
  return { kind, start, end, sql, ...header, results: lines.slice(sqlEnd + 1, end) };
}

function readHeader(kind: SltRecord['kind'], words: readonly string[]): Header | undefined {
  if (words[0] === 'error') return words.length <= 2 ? { error: words.at(1) ?? '' } : undefined;
  if (kind === 'statement') return words.join(' ') === 'ok' ? {} : undefined;
  const types = /^[IRT]+$/.test(words.at(0) ?? '') ? words[0] : undefined;
  const sortMode = SORT_MODES.find((mode) => words.includes(mode));
  const labels = words.filter((word) => ![types, sortMode, 'schema'].includes(word));
  if (labels.length > 1) return undefined;
  return { types, sortMode, checksSchema: words.includes('schema'), label: labels.at(0) };
}

function findLine(lines: readonly string[], from: number, test: (line: string) => boolean): number {
  let position = from;
  while (position < lines.length && !test(lines[position])) position++;
  return position;
}

function malformed(path: string, position: number, line: string): SparkError {
  const message =
    `${path}:${position + 1}: '${line}' does not begin a record. Expected "statement ok", ` +
    '"statement error", "query" or "query error", with the SQL on the next line.';
  return new SparkError('INVALID_ARGUMENT', message);
}

/** The lines that `readRecords` reads back as this record. */
export function writeRecord(record: SltRecord): string[] {
  const { kind, sql, error, types, checksSchema, sortMode, label, results } = record;
  const words =
    error === undefined
      ? [kind, kind === 'statement' && 'ok', types, checksSchema && 'schema', sortMode, label]
      : [kind, 'error', error];
  return [words.filter(Boolean).join(' '), sql, ...(results ? ['----', ...results] : [])];
}
