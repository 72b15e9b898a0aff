import type { Outcome } from './engine.js';
import type { SltRecord } from './records.js';
import { resultLines } from './results.js';

/** The record, changed to expect this outcome. */
export function expecting(record: SltRecord, outcome: Outcome): SltRecord {
  if (outcome.kind === 'failure') {
    return { ...record, error: outcome.condition?.split('.')[0] ?? '', results: undefined };
  }
  if (record.kind === 'statement') return { ...record, error: undefined };
  // SQL promises no order without ORDER BY, so a test must not come to depend on one.
  const isUnordered = outcome.rows.length > 1 && !endsOrdered(record.sql);
  const sortMode = record.sortMode ?? (isUnordered ? 'rowsort' : undefined);
  const query = { ...record, error: undefined, sortMode };
  return { ...query, results: resultLines(query, outcome) };
}

/** Whether there is an ORDER BY outside all parentheses. */
export function endsOrdered(sql: string): boolean {
  let depth = 0;
  for (const [piece] of sql.matchAll(/'(?:[^'\\]|\\.)*'|[()]|\border\s+by\b/gi)) {
    if (piece === '(') depth++;
    else if (piece === ')') depth--;
    else if (depth === 0 && !piece.startsWith("'")) return true;
  }
  return false;
}
