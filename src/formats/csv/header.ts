/** Telling a header from a title above it, and from data. */
import type { CsvRecord } from './tokenizer.js';

type Fields = readonly (string | null)[];

const MOST_TITLE_LINES = 8;
const NUMBER_OR_DATE = /^\s*[+-]?\d[\d\s.,:/T-]*$/;
const YEAR = /^\s*(19|20)\d\d$/;

function isFilled(field: string | null): boolean {
  return field !== null && field.trim() !== '';
}

function isNumeric(field: string | null | undefined): boolean {
  return NUMBER_OR_DATE.test(field ?? '');
}

/**
 * The position of a full row of names that has only narrower rows above it. Either an empty row
 * sets those off, or they have only a first cell and the rows under the names hold numbers.
 */
export function headerUnderTitle(
  records: readonly Pick<CsvRecord, 'fields' | 'line' | 'lineCount'>[],
): number | undefined {
  let widest = 0;
  let hasOnlyFirstCells = true;
  for (const [at, { fields, line }] of records.slice(0, MOST_TITLE_LINES + 1).entries()) {
    const width = fields.findLastIndex(isFilled) + 1;
    const isNames = fields.slice(0, width).every((field) => isFilled(field) && !isNumeric(field));
    if (at > 0 && width > Math.max(1, widest) && isNames) {
      const above = records[at - 1];
      if (line > above.line + above.lineCount || !above.fields.some(isFilled)) return at;
      const hasNumbers = records.slice(at + 1).some((row) => row.fields.some(isNumeric));
      if (hasOnlyFirstCells && hasNumbers) return at;
    }
    widest = Math.max(widest, width);
    hasOnlyFirstCells &&= width <= 1;
  }
  return undefined;
}

/**
 * The first row is data if it has numbers or dates just where the rows under it do.
 * `undefined` where no column has any.
 */
export function startsWithData([first = [], ...rest]: readonly Fields[]): boolean | undefined {
  const numeric = first.filter((cell, at) => cell && rest.some((row) => isNumeric(row[at])));
  if (numeric.length === 0) return undefined;
  const namesYears = numeric.length > 1 && numeric.every((cell) => YEAR.test(cell ?? ''));
  return numeric.every(isNumeric) && !namesYears;
}
