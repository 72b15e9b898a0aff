import { setting } from '../../settings/settings.js';
import type { Format } from '../format.js';
import { schemaOfFiles } from '../merge-schemas.js';
import { type Footer, footerOf, schemaOfFooter } from './footer.js';
import { checkParquetReading } from './options.js';
import { listIndexedRowGroups, readIndexedRowGroup } from './row-index.js';
import { columnStatistics } from './statistics.js';

export const parquetFormat: Format = {
  checkOptions: checkParquetReading,

  inferSchema(files, { files: store, options, settings }) {
    const merges =
      options.flag('mergeSchema') ?? setting(settings, 'spark.sql.parquet.mergeSchema');
    return schemaOfFiles(files, merges, settings, async (file) =>
      schemaOfFooter(await footerOf(file, store), settings),
    );
  },

  async inspect(files, schema, context) {
    const footers: Footer[] = [];
    for (const file of files) footers.push(await footerOf(file, context.files));
    return {
      estimatedRowCount: footers.reduce((sum, { metadata }) => sum + Number(metadata.num_rows), 0),
      statistics: schema.fields.map((field) => columnStatistics(footers, field)),
    };
  },

  listParts: listIndexedRowGroups,
  read: readIndexedRowGroup,

  async writer(schema, context) {
    return (await import('./write/writer.js')).parquetWriter(schema, context);
  },
};
