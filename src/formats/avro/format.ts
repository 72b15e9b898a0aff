import { SparkError } from '../../errors/spark-error.js';
import { fieldFinder, rowConverter } from '../../functions/avro/reading.js';
import { resolverOf } from '../../functions/avro/resolution.js';
import { type AvroRecord, type AvroType, parseAvroSchema } from '../../functions/avro/schema.js';
import { sqlTypeOf } from '../../functions/avro/sql-type.js';
import { type RecordContext, refuseSettings } from '../../functions/records/options.js';
import { setting } from '../../settings/settings.js';
import { nameOf } from '../../storage/path.js';
import type { DataFile } from '../../syntax/snapshot.js';
import type { StructType } from '../../types/data-type.js';
import { batchOf } from '../../vector/build.js';
import type { Format } from '../format.js';
import { reading } from '../read-failure.js';
import type { Stretch } from '../text/bytes.js';
import { estimateFromSize } from '../text/estimate.js';
import { rebaserOf } from './calendar.js';
import { readHeader, readValues } from './container.js';

const BYTES_PER_FIELD = 4;

/** A part is a stretch of bytes, and has the blocks that start in it. */
export const avroFormat: Format<Stretch> = {
  checkOptions(context) {
    context.options.refuse({ avroSchemaUrl: [] });
    refuseSettings(context.settings, { 'spark.sql.legacy.avro.allowIncompatibleSchema': 'false' });
  },

  async inferSchema(files, context) {
    const given = givenSchemaOf(context);
    const first = files.find((file) => isWanted(file, context));
    const stored = (file: DataFile) =>
      reading(file.path, async () => recordOf((await readHeader(file, context.files)).schema));
    const record = given ?? (first && (await stored(first)));
    return record && (sqlTypeOf(record, context.options) as StructType);
  },

  inspect: (files, schema) => Promise.resolve(estimateFromSize(files, schema, BYTES_PER_FIELD)),

  listParts({ file }, context) {
    const step = setting(context.settings, 'kindling.textMorselBytes');
    const length = isWanted(file, context) ? Math.ceil(file.size / step) : 0;
    const partAt = (_: unknown, at: number) => ({ start: at * step, end: (at + 1) * step });
    return Promise.resolve(Array.from({ length }, partAt));
  },

  async *read({ file, part, schema, ordinals }, context) {
    const { files, options, settings } = context;
    await files.checkUnchanged(file);
    const header = await readHeader(file, files);
    const given = givenSchemaOf(context);
    const resolve = given && resolverOf(header.schema, given);
    const rules = {
      find: fieldFinder(options.flag('positionalFieldMatching') ?? false, settings),
      rebase: rebaserOf(header.metadata, context),
    };
    const convert = rowConverter(given ?? recordOf(header.schema), schema.fields, rules, ordinals);
    const types = ordinals.map((ordinal) => schema.fields[ordinal].type);
    for await (const values of readValues(file, files, header, part)) {
      if (values.length > 0)
        yield batchOf(types, (resolve ? values.map(resolve) : values).map(convert));
    }
  },

  writer: async (schema, context) => (await import('./writer.js')).avroWriter(schema, context),
};

function isWanted({ path, size }: DataFile, { options }: RecordContext): boolean {
  return size > 0 && (options.flag('ignoreExtension') !== false || nameOf(path).endsWith('.avro'));
}

function givenSchemaOf({ options }: RecordContext): AvroRecord | undefined {
  const text = options.text('avroSchema');
  return text === undefined ? undefined : recordOf(parseAvroSchema(text));
}

function recordOf(schema: AvroType): AvroRecord {
  if (schema.kind === 'record') return schema;
  const message = `The rows of an Avro file must be records, and its schema is of ${schema.kind}.`;
  throw new SparkError('UNSUPPORTED_DATATYPE', message);
}
