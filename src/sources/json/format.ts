import { SparkError } from '../../errors/spark-error.js';
import type { Batch } from '../../vector/batch.js';
import type { Format, MorselScan, ReadContext } from '../format.js';
import { checkCorruptColumn, corruptColumnOf, parseModeOf, RowCollector } from '../text/collector.js';
import { estimateFromSize } from '../text/estimate.js';
import { UNBUILT_TEXT_OPTIONS } from '../text/scalars.js';
import { inferJsonSchema } from './inference.js';
import { readRecords } from './records.js';
import { leniencyOf } from './syntax.js';
import { type Findings, objectConverter } from './values.js';

const BYTES_PER_FIELD = 20;

export const jsonFormat: Format = {
  checkOptions(context) {
    leniencyOf(context.options);
    parseModeOf(context);
    context.options.refuse(UNBUILT_TEXT_OPTIONS);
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
  if (fields.length === 1 && fields[0].name === corruptColumnOf(context)) {
    throw onlyCorruptColumn(scan.file.path, fields[0].name);
  }
  const convert = objectConverter(fields, context);
  const collector = new RowCollector(scan, context);
  const emptyRow = (): null[] => fields.map(() => null);
  for await (const records of readRecords(scan.file, context.options)) {
    for (const record of records) {
      const { rows } = record;
      const isBroken = typeof rows === 'string';
      const findings: Findings = isBroken ? { problem: rows } : {};
      const converted = isBroken ? [emptyRow()] : rows.map((row) => convert(row, findings));
      for (const row of converted) collector.add(row ?? emptyRow(), record, findings.problem);
    }
    yield* collector.flush();
  }
}

/** Whether a record is malformed depends on the other columns that are read, so Spark wants one. */
function onlyCorruptColumn(path: string, name: string): SparkError {
  return new SparkError(
    'UNSUPPORTED_FEATURE.QUERY_ONLY_CORRUPT_RECORD_COLUMN',
    `The query reads only \`${name}\` from ${path}. If the file is one JSON document over ` +
      'many lines, set the option multiLine to true. Otherwise select another column too.',
  );
}
