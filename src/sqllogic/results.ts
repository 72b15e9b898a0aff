/** An answer as the lines that stand after `----`. */

import { hashes } from '../platform/node-modules.js';
import type { Answer } from './engine.js';
import type { SltRecord } from './records.js';

const HASH_LINE = /^\d+ values hashing to [\da-f]{32}$/;

/** The cells in the form and order in which the record compares them. */
export function cellsOf({ types, sortMode }: SltRecord, { rows }: Answer): string[][] {
  const cells = rows.map((row) =>
    row.map((cell, column) => (types ? sqliteText(cell, types[column]) : oneLine(cell))),
  );
  if (sortMode === 'rowsort') return cells.sort(compareRows);
  if (sortMode !== 'valuesort') return cells;
  const values = cells.flat().sort();
  return values.map((value) => [value]);
}

export function hashLine(cells: readonly string[][]): string {
  const values = cells.flat();
  const hash = hashes().createHash('md5');
  for (const value of values) hash.update(`${value}\n`);
  return `${values.length} values hashing to ${hash.digest('hex')}`;
}

/** The answer laid out as the record's own results are, or by default where it has none. */
export function resultLines(record: SltRecord, answer: Answer): string[] {
  const cells = cellsOf(record, answer);
  const schema = record.checksSchema ? [oneLine(answer.schema)] : [];
  const written = record.results?.slice(schema.length) ?? [];
  const count = cells.flat().length;
  const isHashed =
    written.length > 0
      ? HASH_LINE.test(written[0])
      : record.hashThreshold > 0 && count > record.hashThreshold;
  if (isHashed) return [...schema, hashLine(cells)];
  if (!record.types) return [...schema, ...cells.map((row) => row.join('\t'))];
  // Files with column types have one value a line, or else a row a line with tabs or spaces.
  const separator = written.some((line) => line.includes('\t')) ? '\t' : ' ';
  const hasRows = separator === '\t' || written.length === cells.length;
  return [...schema, ...(hasRows ? cells.map((row) => row.join(separator)) : cells.flat())];
}

function oneLine(cell: string): string {
  return cell.replaceAll('\n', '\\n').replaceAll('\r', '\\r').replaceAll('\0', '\\0') || '(empty)';
}

function sqliteText(cell: string, type: string): string {
  if (cell === 'NULL') return cell;
  if (type === 'T') return cell.replace(/[^ -~]/g, '@') || '(empty)';
  if (type === 'I' && /^-?\d+$/.test(cell)) return cell;
  const parsed = cell === 'true' ? 1 : Number.parseFloat(cell);
  const number = Number.isFinite(parsed) ? parsed : 0;
  return type === 'I' ? String(BigInt(Math.trunc(number))) : number.toFixed(3);
}

function compareRows(a: readonly string[], b: readonly string[]): number {
  const column = a.findIndex((cell, position) => cell !== b[position]);
  if (column < 0) return 0;
  return a[column] < b[column] ? -1 : 1;
}
