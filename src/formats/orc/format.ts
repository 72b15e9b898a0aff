import { refuseSettings } from '../../functions/records/options.js';
import { setting } from '../../settings/settings.js';
import { BATCH_SIZE } from '../../vector/batch.js';
import type { Format } from '../format.js';
import { schemaOfFiles } from '../merge-schemas.js';
import { ColumnOpener } from './columns.js';
import { structOf, topLevel } from './schema.js';
import { openStripe } from './stripe.js';
import { tailOf } from './tail.js';

/** A part is a stripe. */
export const orcFormat: Format = {
  checkOptions({ options, settings }) {
    options.flag('orc.force.positional.evolution');
    refuseSettings(settings, { 'spark.sql.orc.impl': 'native' });
  },

  inferSchema(files, { files: store, options, settings }) {
    const merges = options.flag('mergeSchema') ?? setting(settings, 'spark.sql.orc.mergeSchema');
    return schemaOfFiles(files, merges, settings, async (file) =>
      structOf(topLevel((await tailOf(file, store)).root)),
    );
  },

  async inspect(files, _, context) {
    let estimatedRowCount = 0;
    for (const file of files) estimatedRowCount += (await tailOf(file, context.files)).rowCount;
    return { estimatedRowCount, statistics: [] };
  },

  listParts: async ({ file }, { files }) => [...(await tailOf(file, files)).stripes.keys()],

  async *read({ file, part, schema, ordinals }, { files, options, settings }) {
    const tail = await tailOf(file, files);
    await files.checkUnchanged(file);
    const location = tail.stripes[part];
    const opener = new ColumnOpener(await openStripe(file, files, tail, location), settings);
    const { children, names } = topLevel(tail.root);
    // Old versions of Hive kept the names in their catalog, and numbered the columns in the file.
    const isPositional =
      options.flag('orc.force.positional.evolution') ||
      names.every((name) => name.startsWith('_col'));
    const readers = await Promise.all(
      ordinals.map((ordinal) => {
        const field = schema.fields[ordinal];
        return opener.open(children[isPositional ? ordinal : opener.find(names, field)], field);
      }),
    );
    for (let unread = location.rowCount; unread > 0; unread -= BATCH_SIZE) {
      const rowCount = Math.min(unread, BATCH_SIZE);
      yield { columns: readers.map((read) => read(rowCount)), rowCount };
    }
  },
};
