/** The commands of a DataFrame's writers. */
import { notImplemented } from '../../errors/spark-error.js';
import {
  type WriteOperation,
  type WriteOperationV2,
  WriteOperationV2_Mode as Mode,
  WriteOperation_SaveMode as SaveMode,
  WriteOperation_SaveTable_TableSaveMethod as SaveMethod,
} from '../protocol/generated/spark/connect/commands_pb.js';
import { invalidPlan, required } from './failures.js';
import { columnIn } from './translate/expressions.js';
import type { Translation } from './translate/translation.js';

const SAVE_MODES = {
  [SaveMode.UNSPECIFIED]: 'error',
  [SaveMode.APPEND]: 'append',
  [SaveMode.OVERWRITE]: 'overwrite',
  [SaveMode.ERROR_IF_EXISTS]: 'error',
  [SaveMode.IGNORE]: 'ignore',
} as const;

export async function write(operation: WriteOperation, translation: Translation): Promise<void> {
  const { source, saveType, bucketBy, clusteringColumns } = operation;
  const writer = (await translation.frame(operation.input)).write
    .mode(required(SAVE_MODES[operation.mode], 'a mode'))
    .options(operation.options)
    .partitionBy(operation.partitioningColumns)
    .sortBy(operation.sortColumnNames);
  if (source) writer.format(source);
  if (bucketBy?.numBuckets) writer.bucketBy(bucketBy.numBuckets, bucketBy.bucketColumnNames);
  if (clusteringColumns.length > 0) throw notImplemented("a writer's clusterBy");
  await translation.observe();
  const options = { ...translation.options };
  if (saveType.case !== 'table') return writer.save(saveType.value, options);
  const { tableName, saveMethod } = saveType.value;
  return saveMethod === SaveMethod.INSERT_INTO
    ? writer.insertInto(tableName, options)
    : writer.saveAsTable(tableName, options);
}

export async function writeTo(
  operation: WriteOperationV2,
  translation: Translation,
): Promise<void> {
  const { tableName, provider, partitioningColumns, clusteringColumns } = operation;
  const writer = (await translation.frame(operation.input))
    .writeTo(tableName)
    .options(operation.options)
    .partitionedBy(translation.columns(partitioningColumns));
  if (provider) writer.using(provider);
  if (clusteringColumns.length > 0) writer.clusterBy(clusteringColumns);
  for (const [key, value] of Object.entries(operation.tableProperties))
    writer.tableProperty(key, value);
  await translation.observe();
  const { options } = translation;
  switch (operation.mode) {
    case Mode.CREATE:
      return writer.create(options);
    case Mode.REPLACE:
      return writer.replace(options);
    case Mode.CREATE_OR_REPLACE:
      return writer.createOrReplace(options);
    case Mode.APPEND:
      return writer.append(options);
    case Mode.OVERWRITE:
      return writer.overwrite(columnIn(operation.overwriteCondition, translation), options);
    case Mode.OVERWRITE_PARTITIONS:
      return writer.overwritePartitions(options);
    default:
      throw invalidPlan('A write lacks its mode.');
  }
}
