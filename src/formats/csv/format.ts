import { readingDialectOf } from '../../functions/csv/dialect.js';
import { csvWriter } from '../../functions/csv/writing.js';
import { checkCorruptColumn } from '../../functions/records/malformed.js';
import { invalidOption, type RecordContext } from '../../functions/records/options.js';
import { chosenBinaryStyle } from '../../settings/binary-style.js';
import { formatBytes } from '../../types/binary-text.js';
import { type DataType, isNested, STRING, type StructType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { FileWriter, Format } from '../format.js';
import { checkTypes } from '../schema.js';
import { WHOLE_FILE } from '../text/bytes.js';
import { estimateFromSize } from '../text/estimate.js';
import { lineWriter } from '../text/line-writer.js';
import { checkTextOptions } from '../text/options.js';
import { divideFile, isDivisible } from '../text/stretches.js';
import { openFiles, readingOf } from './file-reading.js';
import { withoutFormula } from './formulas.js';
import { inferCsvSchema } from './inference.js';
import { opensQuote } from './quoting.js';
import { sizeChecker } from './records.js';
import { type CsvPart, readCsv, storedFields } from './rows.js';
import { MOST_JOINED_LINES } from './tokenizer.js';

const BYTES_PER_FIELD = 8;

export const csvFormat: Format<CsvPart> = {
  checkOptions(context) {
    readingDialectOf(context.options);
    checkTextOptions(context);
    context.options.choice('decimalMark', [',', '.']);
  },

  inferSchema: inferCsvSchema,

  async inspect(files, schema, context) {
    checkTypes(schema, 'CSV', canHold);
    checkCorruptColumn(schema, context);
    const details = await openFiles(files, storedFields(schema, context), context);
    return { ...estimateFromSize(files, schema, BYTES_PER_FIELD), details };
  },

  async listParts({ file, schema }, context) {
    // The errors for records that are too large count lines from the start of the file.
    const isWhole = context.options.flag('multiLine') || sizeChecker(context.options);
    if (isWhole || !(await isDivisible(file, context))) return [WHOLE_FILE];
    const reading = await readingOf(file, storedFields(schema, context), context);
    const { layout } = reading;
    const continuation =
      layout.multiLine === false
        ? undefined
        : { lines: MOST_JOINED_LINES + 1, mayStart: (text: string) => opensQuote(text, layout) };
    const stretches = await divideFile(file, context, continuation);
    return stretches.map((stretch) => ({ ...stretch, reading }));
  },

  read: readCsv,

  writer,
};

function canHold(type: DataType): boolean {
  return !isNested(type) && !['calendarInterval', 'void', 'variant'].includes(type.kind);
}

function writer(schema: StructType, context: RecordContext): Promise<FileWriter> {
  checkTypes(schema, 'CSV', canHold);
  const { options } = context;
  const names = schema.fields.map(({ name }) => name);
  const header = options.flag('header')
    ? rowWriter(
        names.map(() => STRING),
        context,
      )(names)
    : undefined;
  const lineOf = rowWriter(
    schema.fields.map(({ type }) => type),
    context,
  );
  const extension = options.text('extension') ?? 'csv';
  if (!/^[\w.-]+$/.test(extension)) {
    throw invalidOption('extension', extension, 'letters and digits, such as tsv');
  }
  const compression = options.text('compression') ?? options.text('codec') ?? 'none';
  const format = { extension: `.${extension}`, header, lineOf };
  return lineWriter(format, options.overriddenBy({ compression }));
}

/** Bytes become text here, so that it is checked for a formula like any other. */
function rowWriter(types: readonly DataType[], context: RecordContext): (row: Value[]) => string {
  const { options, settings } = context;
  const style = chosenBinaryStyle(settings) ?? 'HEX_DISCRETE';
  const escapesFormulas = options.flag('escapeFormulas') ?? false;
  const prepare = (cell: Value): Value => {
    const shown = cell instanceof Uint8Array ? formatBytes(cell, style) : cell;
    return escapesFormulas && typeof shown === 'string' ? withoutFormula(shown) : shown;
  };
  const write = csvWriter(
    types.map((type) => (type.kind === 'binary' ? STRING : type)),
    context,
  );
  return (row) => write(row.map(prepare));
}
