/** The commands of a DataFrame's writers. */
import { notImplemented } from '../../errors/spark-error.js';
import {
  type WriteOperation,
  WriteOperation_SaveMode as SaveMode,
  WriteOperation_SaveTable_TableSaveMethod as SaveMethod,
} from '../protocol/generated/spark/connect/commands_pb.js';
import { required } from './failures.js';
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
