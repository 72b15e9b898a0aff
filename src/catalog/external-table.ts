import { SparkError } from '../errors/spark-error.js';
import type { ReadRelation } from '../syntax/relation.js';
import { openTable } from '../tables/open.js';
import { writeTable } from '../tables/folder/write.js';
import type { Batch } from '../vector/batch.js';
import { schemaOfTable, type TableContents, type Write } from './contents.js';
import type { TableDefinition } from './entries.js';
import { tableOfBatches } from './memory-table.js';
import { lastPart } from './names.js';

/** Rows that are where the table's LOCATION or options say. They are listed anew at each read. */
export const EXTERNAL_CONTENTS: TableContents = {
  async load(table, settings) {
    const schema = schemaOfTable(table);
    // The columns of a Delta table are whatever its log now says.
    const given = table.format.toLowerCase() === 'delta' ? undefined : schema;
    try {
      return await openTable({ ...readOf(table), schema: given }, settings);
    } catch (error) {
      // As in Spark, a table may be created before its folder.
      if (!(error instanceof SparkError) || error.condition !== 'PATH_NOT_FOUND') throw error;
      return tableOfBatches(lastPart(table.name), schema, []);
    }
  },

  async write(table, { rows, replaces }, settings) {
    const { format, location: path, options, partitionedBy: partitionBy } = table;
    const target = { format, path, options, partitionBy, schema: schemaOfTable(table) };
    const scope = replaces === 'partitionsWritten' ? 'written' : replaces;
    await writeTable(
      scope === 'nothing'
        ? { ...target, mode: 'append' }
        : { ...target, mode: 'overwrite', replaces: scope },
      streamOf(rows),
      settings,
    );
  },
};

type Source = Pick<TableDefinition, 'format' | 'location' | 'options'>;

export function isExternal({ format, location }: Source): boolean {
  return location !== undefined || format.toLowerCase() === 'jdbc';
}

export function readOf({ format, location, options }: Source): ReadRelation {
  return { kind: 'read', format, paths: location === undefined ? [] : [location], options };
}

async function* streamOf(rows: Write['rows']): AsyncGenerator<Batch> {
  yield* rows;
}
