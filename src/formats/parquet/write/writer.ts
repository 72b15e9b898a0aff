import * as arrow from 'apache-arrow';
import { SparkError } from '../../../errors/spark-error.js';
import { type RecordContext, refuseSettings } from '../../../functions/records/options.js';
import { typeToJson } from '../../../parser/type-json.js';
import { setting } from '../../../settings/settings.js';
import { containsType, type StructType, withoutLengths } from '../../../types/data-type.js';
import { recordBatch } from '../../../vector/arrow/arrow-data.js';
import { arrowField } from '../../../vector/arrow/arrow-type.js';
import type { FileWriter } from '../../format.js';
import { checkTypes, nullableStruct } from '../../schema.js';
import { refuseEncryption } from '../options.js';
import { SPARK_SCHEMA_KEY, SPARK_VERSION_KEY } from '../spark-schema.js';
import { FileEncoder, type FilePlan } from './file-encoder.js';
import { JoinedFooter } from './joined-footer.js';
import { loadParquetWasm } from './library.js';
import { pageOptionsOf, sizeOption } from './properties.js';
import { schemaChanges, storedArrowType, storedValues } from './stored-types.js';

/** Tells Spark that old dates are in the Gregorian calendar, as they are from its version 3 on. */
const SPARK_VERSION = '4.1.0';

export async function parquetWriter(
  given: StructType,
  context: RecordContext,
): Promise<FileWriter> {
  checkSchema(given);
  refuseWhatIsNotBuilt(context);
  const pages = pageOptionsOf(context);
  const timestamps = setting(context.settings, 'spark.sql.parquet.outputTimestampType');
  const schema = nullableStruct(given);
  const stored = new arrow.Schema(
    schema.fields.map((field) => arrowField(field, 'UTC', (it) => storedArrowType(it, timestamps))),
  );
  await loadParquetWasm();
  const plan: FilePlan = {
    schema: stored,
    rowGroupBytes: sizeOption('parquet.block.size', context) ?? Infinity,
    open: new Set(),
    toArrow: (batch) =>
      recordBatch(schema, stored, batch, (leaf) => storedValues(leaf, timestamps)),
    pages,
    settings: context.settings,
  };
  const changes = schemaChanges(schema, timestamps);
  const properties = {
    [SPARK_VERSION_KEY]: SPARK_VERSION,
    [SPARK_SCHEMA_KEY]: JSON.stringify(typeToJson(withoutLengths(schema))),
  };
  return {
    extension: `${pages.codec.extension}.parquet`,
    startFile: () => new FileEncoder(plan, new JoinedFooter(changes, properties)),
  };
}

function refuseWhatIsNotBuilt({ options, settings }: RecordContext): void {
  refuseSettings(settings, {
    'spark.sql.parquet.writeLegacyFormat': 'false',
    'spark.sql.parquet.datetimeRebaseModeInWrite': 'corrected',
    'spark.sql.parquet.int96RebaseModeInWrite': 'corrected',
  });
  options.refuse({
    'parquet.enable.summary-metadata': ['false'],
    'parquet.summary.metadata.level': ['NONE', 'none'],
  });
  refuseEncryption(options);
}

function checkSchema(schema: StructType): void {
  checkTypes(schema, 'Parquet', (type) => {
    return !containsType(type, ({ kind }) => kind === 'calendarInterval');
  });
  if (containsType(schema, (type) => type.kind === 'struct' && type.fields.length === 0)) {
    const message = 'Parquet cannot hold a table or a struct that has no columns.';
    throw new SparkError('EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE', message);
  }
}
