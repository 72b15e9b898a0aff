const FORMULA_START = /^\s*[=+\-@]/;
const NUMBER = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A spreadsheet runs `=…` as a formula, quoted or not, but takes `'=…` as text. */
export function withoutFormula(text: string): string {
  return FORMULA_START.test(text) && !NUMBER.test(text) ? `'${text}` : text;
}
