import { SparkError } from '../../errors/spark-error.js';
import { type Field, isNested, typeSql } from '../../types/data-type.js';
import type { Format } from '../format.js';
import { checkCorruptColumn, parseModeOf } from '../text/collector.js';
import { estimateFromSize } from '../text/estimate.js';
import { UNBUILT_TEXT_OPTIONS } from '../text/scalars.js';
import { dialectOf } from './dialect.js';
import { inferCsvSchema } from './inference.js';
import { readCsv } from './rows.js';

const BYTES_PER_FIELD = 8;

export const csvFormat: Format = {
  checkOptions(context) {
    dialectOf(context.options);
    parseModeOf(context);
    context.options.refuse({
      ...UNBUILT_TEXT_OPTIONS,
      charToEscapeQuoteEscaping: [],
      enforceSchema: ['true'],
      unescapedQuoteHandling: ['STOP_AT_DELIMITER'],
    });
  },

  inferSchema: inferCsvSchema,

  inspect(files, schema, context) {
    schema.fields.forEach(checkColumn);
    checkCorruptColumn(schema, context);
    return Promise.resolve(estimateFromSize(files, schema, BYTES_PER_FIELD));
  },

  countParts: () => Promise.resolve(1),

  read: readCsv,
};

function checkColumn({ name, type }: Field): void {
  if (!isNested(type) && type.kind !== 'calendarInterval') return;
  throw new SparkError(
    'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
    `CSV cannot hold the column \`${name}\` of type ${typeSql(type)}. Read it as a STRING.`,
  );
}
