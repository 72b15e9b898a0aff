/** What a DataFrame's writer asks for, as the protocol's command. */
import type { MessageInitShape } from '@bufbuild/protobuf';
import type { WriteRequest } from '../../../session/session.js';
import {
  WriteOperation_SaveMode as SaveMode,
  WriteOperation_SaveTable_TableSaveMethod as SaveMethod,
  type WriteOperationSchema,
} from '../../protocol/generated/spark/connect/commands_pb.js';
import type { RelationMessage } from '../../protocol/messages.js';

type WriteMessage = MessageInitShape<typeof WriteOperationSchema>;

const SAVE_MODES = {
  append: SaveMode.APPEND,
  overwrite: SaveMode.OVERWRITE,
  error: SaveMode.ERROR_IF_EXISTS,
  ignore: SaveMode.IGNORE,
};
const SAVE_METHODS = { saveAsTable: SaveMethod.SAVE_AS_TABLE, insertInto: SaveMethod.INSERT_INTO };

export function writeMessage(input: RelationMessage, request: WriteRequest): WriteMessage {
  const { target, mode, format, options, partitionedBy, buckets } = request;
  return {
    input,
    saveType: placeOf(target),
    mode: SAVE_MODES[mode],
    source: format,
    options,
    partitioningColumns: [...partitionedBy],
    bucketBy: buckets && { bucketColumnNames: [...buckets.columns], numBuckets: buckets.count },
    sortColumnNames: buckets && [...buckets.sortedBy],
  };
}

function placeOf(target: WriteRequest['target']): WriteMessage['saveType'] {
  if (target.kind !== 'save') {
    return {
      case: 'table',
      value: { tableName: target.table, saveMethod: SAVE_METHODS[target.kind] },
    };
  }
  return target.path === undefined ? undefined : { case: 'path', value: target.path };
}
