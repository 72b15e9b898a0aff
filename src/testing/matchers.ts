import { wrongArgument } from '../dataframe/arguments.js';
import { DataFrame } from '../dataframe/data-frame.js';
import { layOut } from '../dataframe/results/show.js';
import type { StructType } from '../dataframe/types/data-types.js';
import { isTuple } from '../dataframe/values/equality.js';
import { isRecord } from '../dataframe/values/misfit.js';
import { valueText } from './cells.js';
import { type DataFrameComparison, differenceOf, type RowDifference } from './data-frames.js';
import { AssertionError, LEGEND } from './failure.js';
import { assertSchemaEqual, type SchemaComparison } from './schemas.js';

/** For a test runner's own `Matchers` to extend. */
export interface DataFrameMatchers {
  /** As `assertDataFrameEqual`. */
  toHaveRows(expected: DataFrame | readonly object[], options?: DataFrameComparison): Promise<void>;
  /** As `assertSchemaEqual`. */
  toHaveSchema(expected: StructType | string, options?: SchemaComparison): Promise<void>;
}

interface Verdict {
  readonly pass: boolean;
  message(): string;
}

const MOST_SHOWN_ROWS = 20;
const WHOLE = { rowLimit: Infinity, cellLimit: 0, vertical: false };

/**
 * For Vitest and Jest. Each must be awaited.
 * @example expect.extend(matchers); await expect(totals).toHaveRows([{ store: 'Oslo', qty: 7 }])
 */
export const matchers = {
  toHaveRows(
    actual: unknown,
    expected: DataFrame | readonly object[],
    options: DataFrameComparison = {},
  ): Promise<Verdict> {
    return verdictOn('these rows', async () => {
      const difference = await differenceOf(frameOf(actual), expected, options);
      if (difference) throw new AssertionError('DIFFERENT_ROWS', linesOf(difference));
    });
  },

  toHaveSchema(
    actual: unknown,
    expected: StructType | string,
    options: SchemaComparison = {},
  ): Promise<Verdict> {
    return verdictOn('this schema', async () => {
      assertSchemaEqual(await frameOf(actual).schema(), expected, options);
    });
  },
};

function frameOf(actual: unknown): DataFrame {
  if (actual instanceof DataFrame) return actual as DataFrame;
  throw wrongArgument('The argument of expect', 'a DataFrame', actual);
}

/** A query that fails is no verdict, so that `.not` cannot pass for it. */
async function verdictOn(subject: string, assert: () => Promise<void>): Promise<Verdict> {
  try {
    await assert();
    return { pass: true, message: () => `Expected the DataFrame not to have ${subject}.` };
  } catch (error) {
    if (error instanceof AssertionError) return { pass: false, message: () => error.message };
    throw error;
  }
}

function linesOf({ missing, extra, names, expectedCount, actualCount }: RowDifference): string[] {
  const signed = [
    ...missing.map((row) => ({ ...row, sign: '-' })),
    ...extra.map((row) => ({ ...row, sign: '+' })),
  ].sort((a, b) => a.position - b.position);
  const shown = signed
    .slice(0, 2 * MOST_SHOWN_ROWS)
    .map((row) => ({ ...row, cells: cellsOf(row.given, names) }));
  // An expected row may have columns that the DataFrame lacks.
  const columns = [...new Set([...names, ...shown.flatMap(({ cells }) => [...cells.keys()])])];
  const rows = shown.map(({ sign, position, cells }) => [
    `${sign} ${position}`,
    ...columns.map((name) => (cells.has(name) ? valueText(cells.get(name)) : '')),
  ]);
  return [
    `The rows differ ${LEGEND}, of ${expectedCount} expected and ${actualCount} actual:`,
    layOut(['row', ...columns], rows, WHOLE).trimEnd(),
    ...(signed.length > shown.length ? [`and ${signed.length - shown.length} more`] : []),
  ];
}

function cellsOf(row: unknown, names: readonly string[]): Map<string, unknown> {
  if (isTuple(row)) return new Map([...row].map((value, at) => [names[at] ?? `_${at + 1}`, value]));
  return new Map(isRecord(row) ? Object.entries(row) : [['value', row]]);
}
