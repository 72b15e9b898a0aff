/** Rows as the lines of a CSV file. */
import { csvColumnWriter } from '../../functions/csv/writing.js';
import { OptionReader, type RecordContext } from '../../functions/records/options.js';
import { chosenBinaryStyle } from '../../settings/binary-style.js';
import { formatBytes } from '../../types/binary-text.js';
import { STRING } from '../../types/data-type.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { valuesOf } from '../../vector/access.js';
import type { Batch } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { type RowWriter, TextBuilder } from '../../vector/text-builder.js';
import type { Vector } from '../../vector/vector.js';
import { encodeLines, type LinesInput } from '../text/line-writer.js';
import { withoutFormula } from './formulas.js';

export function encodeCsvLines({ batch, options: given, settings }: LinesInput): Uint8Array {
  const options = new OptionReader(given);
  return encodeLines(rowWriterOf(batch, { options, settings }), batch.rowCount, options);
}

/** The text of a batch's first row. */
export function csvLineOf(batch: Batch, context: RecordContext): string {
  const out = new TextBuilder();
  rowWriterOf(batch, context)(out, 0);
  return decodeUtf8(out.finish());
}

function rowWriterOf({ columns }: Batch, context: RecordContext): RowWriter {
  const shown = columns.map((column) => asShown(column, context));
  const types = shown.map(({ type }) => type);
  return csvColumnWriter(types, context)(shown);
}

/** Bytes become text here, so that it is checked for a formula like any other. */
function asShown(column: Vector, { options, settings }: RecordContext): Vector {
  const { kind } = column.type;
  const escapesFormulas = options.flag('escapeFormulas') ?? false;
  if (kind !== 'binary' && !(kind === 'string' && escapesFormulas)) return column;
  const style = chosenBinaryStyle(settings) ?? 'HEX_DISCRETE';
  const texts = valuesOf(column).map((cell) => {
    const text = cell instanceof Uint8Array ? formatBytes(cell, style) : cell;
    return escapesFormulas && typeof text === 'string' ? withoutFormula(text) : text;
  });
  return vectorOf(STRING, texts);
}
