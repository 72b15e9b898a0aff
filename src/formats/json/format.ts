import { objectConverter } from '../../functions/json/reading.js';
import { leniencyOf } from '../../functions/json/syntax.js';
import { jsonWriter } from '../../functions/json/writing.js';
import { checkCorruptColumn, type Findings } from '../../functions/records/malformed.js';
import { refuseSettings } from '../../functions/records/options.js';
import type { Value } from '../../types/value.js';
import type { Batch } from '../../vector/batch.js';
import { batchesOf } from '../../vector/build.js';
import type { Format, MorselScan, ReadContext } from '../format.js';
import { type Stretch, WHOLE_FILE } from '../text/bytes.js';
import { declaredEncoding } from '../text/decode.js';
import { estimateFromSize } from '../text/estimate.js';
import { lineWriter } from '../text/line-writer.js';
import { MalformedTally } from '../text/malformed.js';
import { checkTextOptions } from '../text/options.js';
import { divideFile } from '../text/stretches.js';
import { inferJsonSchema } from './inference.js';
import { mayHoldDocuments, readJsonRecords, objectsOf } from './records.js';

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

  async listParts({ file }, context) {
    const parts = context.options.flag('multiLine') ? [] : await divideFile(file, context);
    return parts.length > 1 && !(await mayHoldDocuments(file, context)) ? parts : [WHOLE_FILE];
  },

  read: readJson,

  writer: (schema, context) =>
    lineWriter({ extension: '.json', lineOf: jsonWriter(schema, context) }, context.options),
};

async function* readJson(scan: MorselScan<Stretch>, context: ReadContext): AsyncGenerator<Batch> {
  const fields = scan.ordinals.map((ordinal) => scan.schema.fields[ordinal]);
  const types = fields.map(({ type }) => type);
  const tally = new MalformedTally(scan, context);
  const keepsSpelling = declaredEncoding(context.options) === undefined;
  const convert = objectConverter(fields, { ...context, keepsSpelling });
  for await (const records of readJsonRecords(scan.file, scan.part, context, tally.remark)) {
    const rows: Value[][] = [];
    for (const { json, text, line } of records) {
      const objects = objectsOf(json);
      const isBroken = typeof objects === 'string';
      const findings: Findings = isBroken ? { problem: objects } : {};
      const converted = isBroken ? [undefined] : objects.map((row) => convert(row, findings));
      const { problem } = findings;
      if (problem !== undefined) tally.add(line, problem);
      if (problem !== undefined && tally.mode === 'DROPMALFORMED') continue;
      for (const values of converted) {
        const row = values ?? fields.map(() => null);
        if (tally.corruptPosition >= 0)
          row[tally.corruptPosition] = problem === undefined ? null : text;
        rows.push(row);
      }
    }
    await tally.settle();
    yield* batchesOf(types, rows);
  }
}
