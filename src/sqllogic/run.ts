import { readFile, writeFile } from 'node:fs/promises';
import { SparkError } from '../errors/spark-error.js';
import { findLabelMismatch, findMismatch, isEngineFault } from './check.js';
import type { Engine, Outcome } from './engine.js';
import { expecting } from './fill.js';
import { readRecords, type SltRecord, writeRecord } from './records.js';

/** What became of the records of one sqllogictest file. */
export interface SltReport {
  readonly passed: number;
  readonly skipped: number;
  /** How many records were rewritten to expect what they gave. */
  readonly filled: number;
  /** One text for each record that failed, with its file, line, SQL and the difference. */
  readonly failures: readonly string[];
}

/**
 * Runs the records of a file in order. With `fill`, those that do not pass are rewritten.
 * @internal
 */
export async function runFile(path: string, engine: Engine, fill: boolean): Promise<SltReport> {
  const text = await readText(path);
  const lines = text.split(/\r?\n/);
  const records = readRecords(lines, engine.name, path);
  const active = records.filter(({ isSkipped }) => !isSkipped);
  const hashes = new Map<string, string>();
  const failures: string[] = [];
  const filled: SltRecord[] = [];
  for (const record of active) {
    const outcome = await engine.run(record.sql);
    const mismatch = findMismatch(record, outcome);
    const labelMismatch = findLabelMismatch(record, outcome, hashes);
    const problem = mismatch ?? labelMismatch;
    if (problem === undefined) continue;
    if (fill && !labelMismatch && canFill(record, outcome)) filled.push(expecting(record, outcome));
    else failures.push(`${path}:${record.start + 1}\n${record.sql}\n${problem}`);
  }
  if (filled.length > 0) {
    await writeFile(path, rewritten(lines, filled).join(text.includes('\r\n') ? '\r\n' : '\n'));
  }
  const passed = active.length - filled.length - failures.length;
  return { passed, skipped: records.length - active.length, filled: filled.length, failures };
}

/**
 * One line on a file.
 * @internal
 */
export function summarize(path: string, { passed, skipped, filled, failures }: SltReport): string {
  const counts = { failed: failures.length, 'filled in': filled, skipped };
  const others = Object.entries(counts).flatMap(([what, count]) =>
    count ? `${count} ${what}` : [],
  );
  return `${path}: ${[`${passed} passed`, ...others].join(', ')}`;
}

async function readText(path: string): Promise<string> {
  try {
    return await readFile(path, 'utf8');
  } catch (cause) {
    throw new SparkError('PATH_NOT_FOUND', `Cannot read the file ${path}.`, { cause });
  }
}

/** A `statement ok` that fails is broken set-up, which would spoil the records after it. */
function canFill(record: SltRecord, outcome: Outcome): boolean {
  if (outcome.kind === 'answer') return true;
  return !isEngineFault(outcome) && (record.kind === 'query' || record.error !== undefined);
}

function rewritten(lines: readonly string[], records: readonly SltRecord[]): string[] {
  const pieces = records.flatMap((record, position) => [
    lines.slice(position === 0 ? 0 : records[position - 1].end, record.start),
    writeRecord(record).flatMap((line) => line.split('\n')),
  ]);
  return [...pieces, lines.slice(records[records.length - 1].end)].flat();
}
