import { jsonColumnWriter } from '../../functions/json/column-writing.js';
import { leniencyOf } from '../../functions/json/syntax.js';
import { jsonWriter } from '../../functions/json/writing.js';
import { checkCorruptColumn } from '../../functions/records/malformed.js';
import { OptionReader, refuseSettings } from '../../functions/records/options.js';
import { structVector } from '../../vector/vector.js';
import type { Format } from '../format.js';
import type { Stretch } from '../text/bytes.js';
import { estimateFromSize } from '../text/estimate.js';
import { encodeLines, type LinesInput, lineWriter } from '../text/line-writer.js';
import { checkTextOptions } from '../text/options.js';
import { inferJsonSchema } from './inference.js';
import { divideJsonFile } from './records.js';
import { readJson } from './rows.js';

const BYTES_PER_FIELD = 20;

export const jsonFormat: Format<Stretch> = {
  checkOptions(context) {
    leniencyOf(context.options);
    checkTextOptions(context);
    refuseSettings(context.settings, {
      'spark.sql.json.enableExactStringParsing': 'true',
      'spark.sql.json.enablePartialResults': 'true',
      'spark.sql.legacy.json.allowEmptyString.enabled': 'false',
    });
  },

  inferSchema: inferJsonSchema,

  inspect(files, schema, context) {
    checkCorruptColumn(schema, context);
    return Promise.resolve(estimateFromSize(files, schema, BYTES_PER_FIELD));
  },

  listParts: ({ file }, context) => divideJsonFile(file, context),

  read: readJson,

  writer(schema, context) {
    // This checks the options.
    jsonWriter(schema, context);
    const format = { extension: '.json', schema, encode: encodeJsonLines };
    return lineWriter({ ...format, task: 'jsonLines' }, context);
  },
};

export function encodeJsonLines({
  schema,
  batch,
  options: given,
  settings,
}: LinesInput): Uint8Array {
  const options = new OptionReader(given);
  const rows = structVector(schema, batch.rowCount, batch.columns, null);
  return encodeLines(
    jsonColumnWriter(schema, { options, settings })(rows),
    batch.rowCount,
    options,
  );
}
