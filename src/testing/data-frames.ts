import { wrongArgument } from '../dataframe/arguments.js';
import { DataFrame } from '../dataframe/data-frame.js';
import { compareContents } from '../dataframe/values/equality.js';
import { distinctNames } from '../dataframe/values/to-javascript.js';
import { type Field, structType } from '../types/data-type.js';
import { flattenCell, type Flattened, valueText } from './cells.js';
import { AssertionError, LEGEND } from './failure.js';
import { assertSchemaEqual, columnOrder, schemaFields, type SchemaComparison } from './schemas.js';

export interface DataFrameComparison extends SchemaComparison {
  /** Whether the rows must also be in the same order. The default is `false`. */
  readonly checkRowOrder?: boolean;
  /** FLOATs and DOUBLEs may differ by `atol + rtol * |expected|`. The default is 1e-5. */
  readonly rtol?: number;
  /** The default is 1e-8. */
  readonly atol?: number;
}

interface ComparedRow extends Flattened {
  readonly position: number;
  readonly given: unknown;
}

interface Difference {
  readonly missing: ComparedRow[];
  readonly extra: ComparedRow[];
}

/** @internal */
export interface RowDifference extends Difference {
  /** Of the actual columns. */
  readonly names: readonly string[];
  readonly expectedCount: number;
  readonly actualCount: number;
}

type IsClose = (actual: ComparedRow, expected: ComparedRow) => boolean;

const MOST_SHOWN_ROWS = 20;

/**
 * Rejects unless the two have the same rows, each as many times. The error lists those that differ.
 * @param expected A DataFrame, whose schema must be the same too, or rows: objects, arrays or `Row`s.
 * @example await assertDataFrameEqual(totals, [{ store: 'Oslo', qty: 7 }])
 */
export async function assertDataFrameEqual(
  actual: DataFrame,
  expected: DataFrame | readonly object[],
  options: DataFrameComparison = {},
): Promise<void> {
  const difference = await differenceOf(actual, expected, options);
  if (!difference) return;
  const { missing, extra, expectedCount, actualCount } = difference;
  throw new AssertionError('DIFFERENT_ROWS', [
    `The rows differ ${LEGEND}, of ${expectedCount} expected and ${actualCount} actual:`,
    ...linesOf('-', missing),
    ...linesOf('+', extra),
  ]);
}

/**
 * Gives `undefined` where the rows are the same, and throws where the schemas differ.
 * @internal
 */
export async function differenceOf(
  actual: DataFrame,
  expected: DataFrame | readonly object[],
  options: DataFrameComparison,
): Promise<RowDifference | undefined> {
  if (!(actual instanceof DataFrame)) throw wrongArgument('`actual`', 'a DataFrame', actual);
  let found: ComparedRow[];
  let wanted: ComparedRow[];
  if (expected instanceof DataFrame) {
    assertSchemaEqual(await actual.schema(), await expected.schema(), options);
    [found, wanted] = [await rowsOfFrame(actual, options), await rowsOfFrame(expected, options)];
  } else if (Array.isArray(expected)) {
    found = await rowsOfFrame(actual, {});
    wanted = comparedRows(expected, schemaFields(await actual.schema()));
  } else {
    throw wrongArgument('`expected`', 'a DataFrame or an array of rows', expected);
  }

  const compare = options.checkRowOrder ? differenceInOrder : differenceInAnyOrder;
  const { missing, extra } = compare(found, wanted, closeness(options));
  if (missing.length === 0 && extra.length === 0) return undefined;
  const names = distinctNames(schemaFields(await actual.schema()));
  return { missing, extra, names, expectedCount: wanted.length, actualCount: found.length };
}

async function rowsOfFrame(frame: DataFrame, options: SchemaComparison): Promise<ComparedRow[]> {
  const fields = schemaFields(await frame.schema());
  const names = distinctNames(fields);
  const ordered = columnOrder(fields, options).map((at) => ({ ...fields[at], name: names[at] }));
  return comparedRows(await frame.collect(), ordered);
}

function comparedRows(rows: readonly unknown[], fields: readonly Field[]): ComparedRow[] {
  const type = structType(fields);
  return rows.map((given, position) => ({ ...flattenCell(given, type), position, given }));
}

function closeness({ rtol = 1e-5, atol = 1e-8 }: DataFrameComparison): IsClose {
  const isNear = (a: number, b: number) =>
    Object.is(a, b) || (Number.isFinite(b) && Math.abs(a - b) <= atol + rtol * Math.abs(b));
  return (actual, expected) =>
    actual.exact === expected.exact &&
    actual.doubles.every((value, index) => isNear(value, expected.doubles[index]));
}

function differenceInOrder(
  found: ComparedRow[],
  wanted: ComparedRow[],
  isClose: IsClose,
): Difference {
  const differs = ({ position }: ComparedRow) =>
    !(position in found && position in wanted && isClose(found[position], wanted[position]));
  return { missing: wanted.filter(differs), extra: found.filter(differs) };
}

/** Both sides go from greatest to least, so a row's partner is nearly always the first one tried. */
function differenceInAnyOrder(
  found: ComparedRow[],
  wanted: ComparedRow[],
  isClose: IsClose,
): Difference {
  const byDoubles = (a: ComparedRow, b: ComparedRow) => compareContents(a.doubles, b.doubles);
  const unpaired = new Map(wanted.map(({ exact }): [string, ComparedRow[]] => [exact, []]));
  for (const row of wanted.toSorted(byDoubles)) unpaired.get(row.exact)?.push(row);

  const extra: ComparedRow[] = [];
  for (const row of found.toSorted((a, b) => byDoubles(b, a))) {
    const candidates = unpaired.get(row.exact) ?? [];
    const partner = candidates.findLastIndex((candidate) => isClose(row, candidate));
    if (partner < 0) extra.push(row);
    else candidates.splice(partner, 1);
  }
  return { missing: [...unpaired.values()].flat(), extra };
}

function linesOf(sign: string, rows: readonly ComparedRow[]): string[] {
  const lines = rows
    .toSorted((a, b) => a.position - b.position)
    .slice(0, MOST_SHOWN_ROWS)
    .map(({ position, given }) => `${sign} row ${position}: ${valueText(given)}`);
  const hidden = rows.length - lines.length;
  return hidden > 0 ? [...lines, `${sign} and ${hidden} more`] : lines;
}
