import { notImplemented } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import { sameType, type StructType } from '../../types/data-type.js';
import type { DataFile } from '../../plan/table.js';
import type { Format, ReadContext } from '../format.js';
import { refuseSettings } from '../../functions/records/options.js';
import { reading } from '../read-failure.js';
import { type Footer, footerOf, schemaOf } from './footer.js';
import { listRowGroups, readRowGroup } from './row-group.js';
import { columnStatistics } from './statistics.js';

export const parquetFormat: Format = {
  checkOptions({ options, settings }) {
    for (const name of ['datetimeRebaseMode', 'int96RebaseMode']) {
      options.choice(name, ['CORRECTED', 'LEGACY', 'EXCEPTION']);
    }
    refuseSettings(settings, {
      'spark.sql.legacy.parquet.nanosAsLong': 'false',
      'spark.sql.parquet.inferTimestampNTZ.enabled': 'true',
      'spark.sql.parquet.int96AsTimestamp': 'true',
      'spark.sql.parquet.int96TimestampConversion': 'false',
    });
  },

  /** As in Spark, the first file speaks for all. */
  async inferSchema(files, context) {
    if (files.length === 0) return undefined;
    const schema = await fileSchema(files[0], context);
    const { options, settings } = context;
    if (options.flag('mergeSchema') ?? setting(settings, 'spark.sql.parquet.mergeSchema')) {
      for (const file of files) {
        if (sameType(schema, await fileSchema(file, context))) continue;
        throw notImplemented(`mergeSchema over files that differ, as ${file.path} does,`);
      }
    }
    return schema;
  },

  async inspect(files, schema, context) {
    const footers: Footer[] = [];
    for (const file of files) footers.push(await footerOf(file, context.files));
    return {
      estimatedRowCount: footers.reduce((sum, { metadata }) => sum + Number(metadata.num_rows), 0),
      statistics: schema.fields.map((field) => columnStatistics(footers, field)),
    };
  },

  listParts: listRowGroups,
  read: readRowGroup,
  writer: async (schema, context) =>
    (await import('./write/writer.js')).parquetWriter(schema, context),
};

function fileSchema(file: DataFile, { files, settings }: ReadContext): Promise<StructType> {
  return reading(file.path, async () => schemaOf(await footerOf(file, files), settings));
}
