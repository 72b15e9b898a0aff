import { SparkError } from '../../errors/spark-error.js';
import { structReader } from '../../functions/records/declarations.js';
import {
  checkCorruptColumn,
  type Findings,
  parseModeOf,
} from '../../functions/records/malformed.js';
import {
  invalidOption,
  type RecordContext,
  refuseOtherLocales,
} from '../../functions/records/options.js';
import { xmlReader } from '../../functions/xml/reading.js';
import { structType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { Batch } from '../../vector/batch.js';
import { batchesOf } from '../../vector/build.js';
import type { Format, MorselScan, ReadContext } from '../format.js';
import { type Stretch, WHOLE_FILE } from '../text/bytes.js';
import { estimateFromSize } from '../text/estimate.js';
import { MalformedTally } from '../text/malformed.js';
import { inferXmlSchema } from './inference.js';
import { readXmlRecords } from './records.js';
import { xmlFileWriter } from './writer.js';

const BYTES_PER_FIELD = 30;

/** A row for each element that the option `rowTag` names. */
export const xmlFormat: Format<Stretch> = {
  checkOptions(context) {
    rowTagOf(context);
    parseModeOf(context);
    refuseOtherLocales(context);
    context.options.refuse({ rowValidationXSDPath: [] });
  },

  inferSchema: (files, context) => inferXmlSchema(files, rowTagOf(context), context),

  inspect(files, schema, context) {
    checkCorruptColumn(schema, context);
    return Promise.resolve(estimateFromSize(files, schema, BYTES_PER_FIELD));
  },

  listParts: () => Promise.resolve([WHOLE_FILE]),
  read: readXml,
  writer: (schema, context) => xmlFileWriter(schema, rowTagOf(context), context),
};

function rowTagOf({ options }: RecordContext): string {
  const rowTag = options.text('rowTag');
  if (rowTag === undefined) {
    const message = 'Set the option rowTag to the name of the XML element that is a row.';
    throw new SparkError('XML_ROW_TAG_MISSING', message);
  }
  if (/^[^\s<>]+$/.test(rowTag)) return rowTag;
  throw invalidOption('rowTag', rowTag, "an element's name, with no brackets");
}

async function* readXml(scan: MorselScan<Stretch>, context: ReadContext): AsyncGenerator<Batch> {
  const fields = scan.ordinals.map((ordinal) => scan.schema.fields[ordinal]);
  const types = fields.map(({ type }) => type);
  const tally = new MalformedTally(scan, context);
  const { corruptPosition } = tally;
  const stored = fields.filter((_, at) => at !== corruptPosition);
  const type = structType(stored);
  const read =
    stored.length > 0 ? structReader(type, context, xmlReader) : xmlReader(type, context);
  for await (const records of readXmlRecords(scan.file, rowTagOf(context), context)) {
    const rows: (readonly Value[])[] = [];
    for (const { text, line, fault } of records) {
      const findings: Findings = { problem: fault };
      const values = fault ? null : (read(text, findings) as Value[] | null);
      const { problem } = findings;
      if (problem !== undefined) tally.add(line, problem);
      if (fault || (problem !== undefined && tally.mode === 'DROPMALFORMED')) continue;
      const row = values ?? stored.map(() => null);
      const corrupt = problem === undefined ? null : text;
      rows.push(corruptPosition < 0 ? row : row.toSpliced(corruptPosition, 0, corrupt));
    }
    await tally.settle();
    yield* batchesOf(types, rows);
  }
}
