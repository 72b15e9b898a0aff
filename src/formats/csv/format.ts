import { dialectOf } from '../../functions/csv/dialect.js';
import { csvWriter } from '../../functions/csv/writing.js';
import { checkCorruptColumn } from '../../functions/records/malformed.js';
import type { RecordContext } from '../../functions/records/options.js';
import { chosenBinaryStyle } from '../../settings/binary-style.js';
import { formatBytes } from '../../types/binary-text.js';
import { type DataType, isNested, STRING, type StructType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { FileWriter, Format } from '../format.js';
import { reading } from '../read-failure.js';
import { checkTypes } from '../schema.js';
import { type Stretch, WHOLE_FILE } from '../text/decode.js';
import { estimateFromSize } from '../text/estimate.js';
import { lineWriter } from '../text/line-writer.js';
import { checkTextOptions } from '../text/options.js';
import { divideFile } from '../text/stretches.js';
import { withoutFormula } from './formulas.js';
import { inferCsvSchema } from './inference.js';
import { layoutOf, opensQuote } from './layout.js';
import { sizeChecker } from './records.js';
import { readCsv, storedFields } from './rows.js';
import { surveySpellings } from './spelling-survey.js';
import { MOST_JOINED_LINES } from './tokenizer.js';

const BYTES_PER_FIELD = 8;

export const csvFormat: Format<Stretch> = {
  checkOptions(context) {
    dialectOf(context.options);
    checkTextOptions(context);
    context.options.refuse({
      charToEscapeQuoteEscaping: [],
      unescapedQuoteHandling: ['STOP_AT_DELIMITER'],
    });
  },

  inferSchema: inferCsvSchema,

  async inspect(files, schema, context) {
    checkTypes(schema, 'CSV', canHold);
    checkCorruptColumn(schema, context);
    const estimates = estimateFromSize(files, schema, BYTES_PER_FIELD);
    const file = files.find(({ size }) => size > 0);
    if (!file || context.details !== undefined) return estimates;
    const fields = storedFields(schema, context);
    const details = await reading(file.path, async () =>
      surveySpellings(file, await layoutOf(file, context, fields.length === 1), fields, context),
    );
    return { ...estimates, details };
  },

  async listParts({ file, schema }, context) {
    // The errors for records that are too large count lines from the start of the file.
    if (context.options.flag('multiLine') || sizeChecker(context.options)) return [WHOLE_FILE];
    return divideFile(file, context, async () => {
      const hasOneColumn = storedFields(schema, context).length === 1;
      const { dialect, multiLine } = await layoutOf(file, context, hasOneColumn);
      if (multiLine === false) return undefined;
      return { lines: MOST_JOINED_LINES + 1, mayStart: (text) => opensQuote(text, dialect) };
    });
  },

  read: readCsv,

  writer,
};

function canHold(type: DataType): boolean {
  return !isNested(type) && !['calendarInterval', 'void', 'variant'].includes(type.kind);
}

function writer(schema: StructType, context: RecordContext): FileWriter {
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
  return lineWriter({ extension: '.csv', header, lineOf }, options);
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
