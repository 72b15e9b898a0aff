import type { Answer, Failure, Outcome } from './engine.js';
import type { SltRecord } from './records.js';
import { cellsOf, hashLine, resultLines } from './results.js';

const MOST_LINES_SHOWN = 12;

/** A missing feature or a bug is never the error that a record means. */
const ENGINE_FAULTS = ['NOT_IMPLEMENTED', 'INTERNAL_ERROR'];

/** How the outcome differs from what the record expects, if it does. */
export function findMismatch(record: SltRecord, outcome: Outcome): string | undefined {
  if (record.error !== undefined) {
    const expected = `Expected ${record.error || 'an error'}`;
    if (outcome.kind === 'answer') return `${expected}, but it succeeded.`;
    return isExpected(outcome, record.error)
      ? undefined
      : `${expected}, but got: ${outcome.message}`;
  }
  if (outcome.kind === 'failure') return outcome.message;
  return record.kind === 'query' ? findWrongResults(record, outcome) : undefined;
}

/** Queries that share a label must give the same values. `hashes` remembers the first of each. */
export function findLabelMismatch(
  record: SltRecord,
  outcome: Outcome,
  hashes: Map<string, string>,
): string | undefined {
  if (record.label === undefined || outcome.kind === 'failure') return undefined;
  const hash = hashLine(cellsOf(record, outcome));
  const first = hashes.get(record.label) ?? hash;
  hashes.set(record.label, first);
  return hash === first ? undefined : `The results differ from the first of ${record.label}.`;
}

export function isEngineFault({ condition = '' }: Failure): boolean {
  return ENGINE_FAULTS.includes(condition);
}

function isExpected(failure: Failure, expected: string): boolean {
  if (expected === '') return !isEngineFault(failure);
  return `${failure.condition}.`.startsWith(`${expected}.`);
}

function findWrongResults(record: SltRecord, answer: Answer): string | undefined {
  const { types, results } = record;
  const width = answer.rows.at(0)?.length;
  if (types && width !== undefined && width !== types.length) {
    return `Expected ${types.length} columns, but got ${width}.`;
  }
  if (!results && !types) return 'The query has no expected results. Fill them in.';
  return describeDifference(results ?? [], resultLines(record, answer));
}

/** Leaves out the lines that both sides begin and end with. */
function describeDifference(
  expected: readonly string[],
  actual: readonly string[],
): string | undefined {
  const shortest = Math.min(expected.length, actual.length);
  let head = 0;
  while (head < shortest && expected[head] === actual[head]) head++;
  if (head === expected.length && head === actual.length) return undefined;
  let tail = 0;
  while (head + tail < shortest && expected.at(-1 - tail) === actual.at(-1 - tail)) tail++;
  return [
    `The results differ from their line ${head + 1} on (- expected, + actual):`,
    ...marked('-', expected.slice(head, expected.length - tail)),
    ...marked('+', actual.slice(head, actual.length - tail)),
  ].join('\n');
}

function marked(mark: string, lines: readonly string[]): string[] {
  const shown = lines.slice(0, MOST_LINES_SHOWN).map((line) => `${mark} ${line}`);
  const hidden = lines.length - shown.length;
  return hidden > 0 ? [...shown, `${mark} … and ${hidden} more`] : shown;
}
