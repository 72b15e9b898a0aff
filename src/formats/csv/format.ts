import { readingDialectOf } from '../../functions/csv/dialect.js';
import { csvColumnWriter } from '../../functions/csv/writing.js';
import { checkCorruptColumn } from '../../functions/records/malformed.js';
import { invalidOption, type RecordContext } from '../../functions/records/options.js';
import { type DataType, isNested, STRING, type StructType } from '../../types/data-type.js';
import { batchOf } from '../../vector/build.js';
import type { FileWriter, Format } from '../format.js';
import { checkTypes } from '../schema.js';
import { WHOLE_FILE } from '../text/bytes.js';
import { estimateFromSize } from '../text/estimate.js';
import { lineWriter } from '../text/line-writer.js';
import { checkTextOptions } from '../text/options.js';
import { isDivisible } from '../text/stretches.js';
import { openFiles, readingOf } from './file-reading.js';
import { inferCsvSchema } from './inference.js';
import { csvLineOf, encodeCsvLines } from './lines.js';
import { divideCsvFile } from './records.js';
import { type CsvPart, readCsv, storedFields } from './rows.js';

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
    if (!(await isDivisible(file, context))) return [WHOLE_FILE];
    const reading = await readingOf(file, storedFields(schema, context), context);
    const stretches = await divideCsvFile(file, reading, context);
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
  const nameRow = batchOf(
    names.map(() => STRING),
    [names],
  );
  const header = options.flag('header') ? csvLineOf(nameRow, context) : undefined;
  // This checks the options.
  csvColumnWriter(
    schema.fields.map(({ type }) => type),
    context,
  );
  const extension = options.text('extension') ?? 'csv';
  if (!/^[\w.-]+$/.test(extension)) {
    throw invalidOption('extension', extension, 'letters and digits, such as tsv');
  }
  const compression = options.text('compression') ?? options.text('codec') ?? 'none';
  return lineWriter(
    { extension: `.${extension}`, header, schema, encode: encodeCsvLines, task: 'csvLines' },
    { ...context, options: options.overriddenBy({ compression }) },
  );
}
