/** Finding a file's separator. Papa Parse guesses, and the comma stands unless the guess is better. */
import Papa from 'papaparse';
import type { DataType } from '../../types/data-type.js';
import type { Remark } from '../text/detection.js';
import type { Line } from '../text/lines.js';
import { type FoundLayout, type CsvLayout, withDialect } from './layout.js';
import { respell } from './spellings.js';
import { type CsvRecord, sampleRecords } from './tokenizer.js';

export const OTHER_SEPARATORS = [';', '\t', '|'];
/** The share of its records that must be of one width for a sample to count as a table. */
export const MOSTLY = 0.7;

const FRACTIONAL_KINDS = ['float', 'double', 'decimal'];

/** `types` are those of a given schema. */
export function findSeparator(
  lines: readonly Line[],
  layout: CsvLayout,
  types: readonly DataType[] | undefined,
): FoundLayout {
  const usual = sampleRecords(lines, layout);
  const separator = guessSeparator(usual, types?.length);
  if (separator === undefined) return { layout, remarks: [] };
  const other = withDialect(layout, { separator });
  const rival = sampleRecords(lines, other);
  if (isBetter(rival, usual, types)) {
    return { layout: other, remarks: [separatorRemark(separator)] };
  }
  const isPlausible = evenness(rival, types?.length) === 1;
  const text =
    'fields are taken to end at commas, ' +
    `but could end at ${nameOf(separator)}: set the option sep to the one that is meant`;
  return { layout, remarks: isPlausible ? [{ option: 'sep', text }] : [] };
}

export function separatorRemark(separator: string): Remark {
  return { option: 'sep', value: separator, text: `fields end at ${nameOf(separator)}` };
}

function nameOf(separator: string): string {
  return separator === '\t' ? 'tabs' : `'${separator}'`;
}

/** The likeliest of the other separators that the first record has. */
function guessSeparator(records: readonly CsvRecord[], width?: number): string | undefined {
  const first = records.at(0)?.text ?? '';
  const present = OTHER_SEPARATORS.filter((separator) => first.includes(separator));
  const fitting = present.filter((separator) => first.split(separator).length === width);
  const candidates = fitting.length > 0 ? fitting : present;
  if (candidates.length === 0) return undefined;
  const sample = records.map(({ text }) => text).join('\n');
  const { meta } = Papa.parse(sample, { delimitersToGuess: candidates, newline: '\n', preview: 1 });
  // It gives up, and names the comma, where a row of a narrow table is short.
  return candidates.includes(meta.delimiter) ? meta.delimiter : candidates[0];
}

/** The share of the records that have `width` fields and no stray quote. One column is no table. */
export function evenness(
  records: readonly CsvRecord[],
  width = records.at(0)?.fields.length ?? 0,
): number {
  const even = records.filter(({ fields, dialect }) => fields.length === width && dialect);
  return width > 1 ? even.length / records.length : 0;
}

function isBetter(
  rival: readonly CsvRecord[],
  usual: readonly CsvRecord[],
  types: readonly DataType[] | undefined,
): boolean {
  if (types) {
    const [commasFit, rivalFits] = [usual, rival].map((records) => evenness(records, types.length));
    if (commasFit > MOSTLY) return rivalFits === 1 && hasDecimalCommas(rival, types);
    if (rivalFits > MOSTLY) return true;
  }
  const [usualWidth, rivalWidth] = [usual, rival].map(([first]) => first.fields.length);
  if (usualWidth === 1) return evenness(rival) > MOSTLY;
  // The first line has commas, so Spark's reading stands even if rows are ragged.
  if (evenness(rival) < 1) return false;
  return hasDecimalCommas(rival) || (evenness(usual) < 1 && rivalWidth > usualWidth);
}

/** Under the first record, some commas are inside numbers, and any other is followed by a space. */
function hasDecimalCommas(records: readonly CsvRecord[], types?: readonly DataType[]): boolean {
  const isNumber = (cell: string, column: number) =>
    (!types || FRACTIONAL_KINDS.includes(types[column].kind)) &&
    respell(cell, 'decimal comma') !== undefined;
  const verdicts = records
    .slice(1)
    .flatMap(({ fields }) =>
      fields.flatMap((cell, column) => (cell && /,\S/.test(cell) ? [isNumber(cell, column)] : [])),
    );
  return verdicts.length > 0 && verdicts.every(Boolean);
}
