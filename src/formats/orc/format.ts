import { refuseSettings } from '../../functions/records/options.js';
import type { DataFile } from '../../syntax/snapshot.js';
import type { StructType } from '../../types/data-type.js';
import { BATCH_SIZE } from '../../vector/batch.js';
import type { Format } from '../format.js';
import { schemaOfFiles } from '../merge-schemas.js';
import { ColumnOpener } from './columns.js';
import { type OrcOptions, orcOptionsOf } from './options.js';
import { type Fields, structOf } from './schema.js';
import { openStripe } from './stripe.js';
import { tailOf } from './tail.js';

/** Old versions of Hive kept the names in their catalog, and numbered the columns in the file. */
const NUMBERED = /^_col\d+$/;

/** A part is a stripe. */
export const orcFormat: Format = {
  checkOptions(context) {
    orcOptionsOf(context);
    refuseSettings(context.settings, { 'spark.sql.orc.impl': 'native' });
  },

  async inferSchema(files, context) {
    const { mergesSchemas } = orcOptionsOf(context);
    const columnsOf = async (file: DataFile) => (await tailOf(file, context.files)).columns;
    const telling: DataFile[] = [];
    for (const file of files) {
      if ((await columnsOf(file)).names.length > 0) telling.push(file);
      if (telling.length > 0 && !mergesSchemas) break;
    }
    return schemaOfFiles(telling, mergesSchemas, context.settings, async (file) =>
      structOf(await columnsOf(file)),
    );
  },

  async inspect(files, _, context) {
    let estimatedRowCount = 0;
    for (const file of files) {
      estimatedRowCount += (await tailOf(file, context.files)).rowCount;
    }
    return { estimatedRowCount, statistics: [] };
  },

  listParts: async ({ file }, { files }) => [...(await tailOf(file, files)).stripes.keys()],

  async *read({ file, part, schema, ordinals }, context) {
    const { files, settings } = context;
    const options = orcOptionsOf(context);
    const tail = await tailOf(file, files);
    await files.checkUnchanged(file);
    const location = tail.stripes[part];
    const { columns } = tail;
    const levels = positionalLevels(columns, schema, options);
    const stripe = await openStripe(file, files, tail, location, options);
    const opener = new ColumnOpener(stripe, settings, levels);
    const readers = await Promise.all(
      ordinals.map((ordinal) => opener.openField(columns, schema.fields[ordinal], ordinal)),
    );
    for (let unread = location.rowCount; unread > 0; unread -= BATCH_SIZE) {
      const rowCount = Math.min(unread, BATCH_SIZE);
      yield { columns: readers.map((read) => read(rowCount)), rowCount };
    }
  },
};

function positionalLevels({ names }: Fields, { fields }: StructType, options: OrcOptions): number {
  if (!options.forcesPositions && !names.every((name) => NUMBERED.test(name))) return 0;
  if (fields.length >= names.length) return options.positionalLevels;
  throw new Error(
    `its ${names.length} columns go by position, and the schema has only ${fields.length}. Give the schema all of them`,
  );
}
