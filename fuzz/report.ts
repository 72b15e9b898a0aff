/** A difference, as the text of an `.slt` file that fails until it is fixed. */
import type { Outcome } from '../src/sqllogic/engine.js';
import { expecting } from '../src/sqllogic/fill.js';
import { type SltRecord, writeRecord } from '../src/sqllogic/records.js';
import type { Comparison } from './checks.js';
import type { Case } from './generate/cases.js';
import { creationOf, tablesUsedBy } from './generate/tables.js';

const MOST_LINES_SHOWN = 12;
const MOST_VALUES_LISTED = 100;

export function sltCase(title: string, subject: Case, comparison: Comparison): string {
  const { expected, actual, text, settings } = comparison;
  const set = (entries: object) =>
    Object.entries(entries).map(([key, value]) => `SET ${key} = ${value}`);
  const statements = [
    ...set(subject.settings),
    ...tablesUsedBy(text, subject.tables).flatMap(creationOf),
    ...set(settings),
  ];
  const query: SltRecord = {
    kind: 'query',
    sql: text,
    checksSchema: expected.kind !== 'answer' || expected.schema !== '',
    hashThreshold: MOST_VALUES_LISTED,
    isSkipped: false,
    start: 0,
    end: 0,
  };
  const notes = [
    title,
    ...linesOnlyIn(actual, expected, 'got'),
    ...linesOnlyIn(expected, actual, 'not'),
  ];
  const records = [
    notes.map((note) => `# ${note}`),
    ...statements.map((statement) => ['statement ok', statement]),
    writeRecord(expecting(query, expected)),
  ];
  return records.map((lines) => `${lines.join('\n')}\n`).join('\n');
}

function linesOnlyIn(outcome: Outcome, other: Outcome, label: string): string[] {
  const counts = new Map<string, number>();
  for (const line of linesOf(other)) counts.set(line, (counts.get(line) ?? 0) + 1);
  const isExtra = (line: string) => counts.set(line, (counts.get(line) ?? 0) - 1).get(line)! < 0;
  const extra = linesOf(outcome).filter(isExtra).slice(0, MOST_LINES_SHOWN);
  return extra.map((line) => `${label}: ${line.split('\n')[0]}`);
}

function linesOf(outcome: Outcome): string[] {
  if (outcome.kind === 'failure') return [outcome.message];
  return [outcome.schema, ...outcome.rows.map((row) => row.join('\t'))];
}
