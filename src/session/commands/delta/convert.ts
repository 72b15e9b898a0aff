/** CONVERT TO DELTA: a log for Parquet files that stay where they are. */
import { isDelta, schemaOfTable } from '../../../catalog/entries.js';
import { nameText } from '../../../catalog/names.js';
import { SparkError } from '../../../errors/spark-error.js';
import { footerOf } from '../../../formats/parquet/footer.js';
import { relativePath } from '../../../storage/path.js';
import type { ConvertToDelta } from '../../../syntax/delta.js';
import { commit } from '../../../tables/delta/commit.js';
import { storeDefinition } from '../../../tables/delta/definition.js';
import { uriOf } from '../../../tables/delta/log.js';
import { newField } from '../../../tables/delta/schema-merge.js';
import { leavesOf, statisticsText } from '../../../tables/delta/statistics.js';
import { parsePartitionFolderName } from '../../../tables/folder/partition-names.js';
import { partitionValueParser } from '../../../tables/folder/partition-values.js';
import { partitionNames } from '../../../tables/files/snapshot.js';
import { fieldNamed, isIntegral } from '../../../types/data-type.js';
import type { StatementRun } from '../../statement-run.js';
import { namedTable } from '../targets.js';
import { newDefinition } from './create.js';
import { isDeltaPath } from './route.js';
import { migrated, openSubject, register } from './subject.js';

export async function convertToDelta(command: ConvertToDelta, run: StatementRun): Promise<void> {
  const { name, partitionColumns, hasStatistics } = command;
  const isPath = name.length === 2 && (name[0].toLowerCase() === 'parquet' || isDeltaPath(name));
  const old = isPath ? undefined : namedTable(name, 'CONVERT TO DELTA', run);
  if (old && isDelta(old)) return;
  if (old && old.format.toLowerCase() !== 'parquet') {
    throw new SparkError(
      'DELTA_CONVERT_NON_PARQUET_TABLE',
      `Only Parquet can be converted, and ${nameText(name)} is ${old.format}.`,
    );
  }
  if (old?.rows) return void (await migrated(old, run));
  const entry = old && { ...old, format: 'delta', declaredPartitions: [], buckets: undefined };
  const { table } = await openSubject(entry ? { entry } : { path: name[1], options: {} }, run);
  const { root, context } = table;
  if (table.state) return register(entry, table.state, run);

  const options = { ...table.options, mergeschema: 'true' };
  const snapshot = await (
    await run.tableAt({
      format: 'parquet',
      paths: [root],
      options,
      schema: old && schemaOfTable(old),
    })
  ).snapshot();
  if (snapshot.storage.kind !== 'files') return;
  const { files, fileSchema } = snapshot.storage;
  const partitions = old
    ? old.columns.filter((column) => old.partitionedBy.includes(column.name))
    : partitionColumns;
  const [found, given] = [partitionNames(snapshot), partitions.map((column) => column.name)];
  if (found.join().toLowerCase() !== given.join().toLowerCase()) {
    const message = `The files are partitioned by (${found.join(', ')}). Give those, with their types, in PARTITIONED BY.`;
    throw new SparkError('DELTA_UNEXPECTED_NUM_PARTITION_COLUMNS_FROM_FILE_NAME', message);
  }
  const shape = {
    partitionedBy: given,
    options: {},
    properties: old?.properties ?? {},
    comment: old?.comment,
  };
  const definition = storeDefinition(
    newDefinition([...fileSchema.fields, ...partitions].map(newField), shape, run),
    undefined,
  );
  // Other writers' bounds of floats and times are not to be taken at their word.
  const leaves = leavesOf(fileSchema.fields).filter(
    ({ type }) => isIntegral(type) || type.kind === 'string' || type.kind === 'date',
  );
  const actions = [];
  for (const file of files) {
    const path = relativePath(file.path, root);
    const values = path
      .split('/')
      .slice(0, -1)
      .flatMap((folder) => {
        const { column = '', text = null } = parsePartitionFolderName(folder) ?? {};
        const field = fieldNamed(partitions, column);
        if (field) partitionValueParser(field, context)(text);
        return field ? [[field.name, text ?? undefined] as const] : [];
      });
    const stats = hasStatistics
      ? statisticsText(await footerOf(file, context.files), leaves)
      : undefined;
    const facts = {
      size: file.size,
      modificationTime: Math.floor(file.modified ?? 0),
      dataChange: true,
      stats,
    };
    actions.push({ add: { path: uriOf(path), partitionValues: new Map(values), ...facts } });
  }
  const operation = {
    name: 'CONVERT',
    parameters: { numFiles: files.length, partitionedBy: given },
    metrics: { numConvertedFiles: files.length },
  };
  await commit(table, { operation, definition, actions }, run.inputs.options);
  register(entry, definition, run);
}
