import type { Batch } from '../../vector/batch.js';
import type { Format, MorselScan, ReadContext } from '../format.js';
import { refuseSettings } from '../options.js';
import { checkCorruptColumn, checkNotOnlyCorruptColumn, RowCollector } from '../text/collector.js';
import { estimateFromSize } from '../text/estimate.js';
import { checkTextOptions } from '../text/options.js';
import { inferJsonSchema } from './inference.js';
import { readRecords, rowsOf } from './records.js';
import { leniencyOf } from './syntax.js';
import { type Findings, objectConverter } from './values.js';

const BYTES_PER_FIELD = 20;

export const jsonFormat: Format = {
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

  countParts: () => Promise.resolve(1),

  read: readJson,
};

async function* readJson(scan: MorselScan, context: ReadContext): AsyncGenerator<Batch> {
  const fields = scan.ordinals.map((ordinal) => scan.schema.fields[ordinal]);
  checkNotOnlyCorruptColumn(scan, context);
  const convert = objectConverter(fields, context);
  const collector = new RowCollector(scan, context);
  const emptyRow = (): null[] => fields.map(() => null);
  for await (const records of readRecords(scan.file, context.options)) {
    for (const record of records) {
      const rows = rowsOf(record.json);
      const isBroken = typeof rows === 'string';
      const findings: Findings = isBroken ? { problem: rows } : {};
      const converted = isBroken ? [emptyRow()] : rows.map((row) => convert(row, findings));
      for (const row of converted) collector.add(row ?? emptyRow(), record, findings.problem);
    }
    yield* collector.flush();
  }
}
