import { SparkError } from '../../errors/spark-error.js';
import { type Field, isNested, typeSql } from '../../types/data-type.js';
import type { Format } from '../format.js';
import { refuseSettings } from '../options.js';
import { checkCorruptColumn } from '../text/collector.js';
import { estimateFromSize } from '../text/estimate.js';
import { checkTextOptions } from '../text/options.js';
import { dialectOf } from './dialect.js';
import { inferCsvSchema } from './inference.js';
import { readCsv } from './rows.js';

const BYTES_PER_FIELD = 8;

export const csvFormat: Format = {
  checkOptions(context) {
    dialectOf(context.options);
    checkTextOptions(context);
    refuseSettings(context.settings, { 'spark.sql.csv.parser.columnPruning.enabled': 'true' });
    context.options.refuse({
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
  if (!isNested(type) && type.kind !== 'calendarInterval' && type.kind !== 'void') return;
  throw new SparkError(
    'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
    `CSV cannot hold the column \`${name}\` of type ${typeSql(type)}. Read it as a STRING.`,
  );
}
