/** Whether Kindling and a peer gave the same answer. */

type Rows = readonly (readonly string[])[];

const FRACTION = /^-?\d+\.(\d+)(E-?\d+)?$/;
const RELATIVE_ERROR_OF_DOUBLES = 1e-12;

/** Describes the first difference, if there is one. Rows must come in the same order. */
export function differenceBetween(ours: Rows, theirs: Rows): string | undefined {
  if (ours.length !== theirs.length) return `${ours.length} rows against ${theirs.length}`;
  const at = ours.findIndex(
    (row, index) =>
      row.length !== theirs[index].length ||
      !row.every((cell, column) => isSameCell(cell, theirs[index][column])),
  );
  return at < 0
    ? undefined
    : `row ${at + 1}: ${ours[at].join('|')} against ${theirs[at].join('|')}`;
}

/**
 * Spark divides and averages decimals as decimals, and DuckDB as doubles. So where the peer shows
 * another number of digits, its value must round to ours.
 */
function isSameCell(ours: string, theirs: string): boolean {
  if (ours === theirs) return true;
  const [, digits, exponent] = FRACTION.exec(ours) ?? [];
  if (digits === undefined) return false;
  const isExactToo = !exponent && FRACTION.exec(theirs)?.[1].length === digits.length;
  const rounding = exponent || isExactToo ? 0 : 0.5 * 10 ** -digits.length;
  const tolerance = rounding + Math.abs(Number(ours)) * RELATIVE_ERROR_OF_DOUBLES;
  return Math.abs(Number(ours) - Number(theirs)) <= tolerance;
}
