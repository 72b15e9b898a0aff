import { parquetSchema } from 'hyparquet';
import { SparkError } from '../../../errors/spark-error.js';
import { type RecordContext, refuseSettings } from '../../../functions/records/options.js';
import { typeToJson } from '../../../parser/type-json.js';
import { DEFAULT_SETTINGS } from '../../../settings/default-settings.js';
import { setting } from '../../../settings/settings.js';
import { containsType, type StructType, withoutLengths } from '../../../types/data-type.js';
import type { FileWriter } from '../../format.js';
import { checkTypes, nullableStruct } from '../../schema.js';
import { shapeOf } from '../shape.js';
import { SPARK_SCHEMA_KEY, SPARK_VERSION_KEY } from '../spark-schema.js';
import { loadCodec } from './codecs.js';
import { FileEncoder, type FilePlan } from './file-encoder.js';
import { layoutOf } from './layout.js';

/** Tells Spark that old dates are in the Gregorian calendar, as they are from its version 3 on. */
const SPARK_VERSION = '4.1.0';

export async function parquetWriter(
  schema: StructType,
  { options, settings }: RecordContext,
): Promise<FileWriter> {
  checkSchema(schema);
  refuseSettings(settings, {
    'spark.sql.parquet.writeLegacyFormat': 'false',
    'spark.sql.parquet.datetimeRebaseModeInWrite': 'corrected',
    'spark.sql.parquet.int96RebaseModeInWrite': 'corrected',
  });
  options.refuse({ 'parquet.encryption.footer.key': [], 'parquet.encryption.column.keys': [] });
  const codec = await loadCodec(
    options.text('compression') ??
      options.text('parquet.compression') ??
      setting(settings, 'spark.sql.parquet.compression.codec'),
  );
  const timestamps = setting(settings, 'spark.sql.parquet.outputTimestampType');
  const elements = layoutOf(schema.fields, timestamps);
  const recorded = typeToJson(withoutLengths(nullableStruct(schema)));
  const plan: FilePlan = {
    elements,
    columns: parquetSchema({ schema: elements }).children.map((column) =>
      shapeOf(column, undefined, DEFAULT_SETTINGS),
    ),
    properties: {
      [SPARK_VERSION_KEY]: SPARK_VERSION,
      [SPARK_SCHEMA_KEY]: JSON.stringify(recorded),
    },
    codec,
    usesDictionaries: options.flag('parquet.enable.dictionary') ?? true,
    rowGroupBytes: options.integer('parquet.block.size') ?? Infinity,
    open: new Set(),
  };
  return { extension: `${codec.extension}.parquet`, startFile: () => new FileEncoder(plan) };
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
