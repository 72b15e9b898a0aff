/** What a DataFrame's writer asks for, as the protocol's command. */
import type { MessageInitShape } from '@bufbuild/protobuf';
import type { TableWrite, WriteRequest } from '../../../session/session.js';
import type { Settings } from '../../../settings/settings.js';
import { backquoted } from '../../../types/data-type.js';
import {
  WriteOperation_SaveMode as SaveMode,
  WriteOperation_SaveTable_TableSaveMethod as SaveMethod,
  type WriteOperationSchema,
  WriteOperationV2_Mode as TableMode,
  type WriteOperationV2Schema,
} from '../../protocol/generated/spark/connect/commands_pb.js';
import { expressionMessage, type RelationMessage } from '../../protocol/messages.js';
import { termSql } from './row-change.js';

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

const TABLE_MODES = {
  create: TableMode.CREATE,
  replace: TableMode.REPLACE,
  createOrReplace: TableMode.CREATE_OR_REPLACE,
  append: TableMode.APPEND,
  overwrite: TableMode.OVERWRITE,
  overwritePartitions: TableMode.OVERWRITE_PARTITIONS,
};

export function tableWriteMessage(
  input: RelationMessage,
  request: TableWrite,
  settings: Settings,
): MessageInitShape<typeof WriteOperationV2Schema> {
  const {
    table,
    action,
    format,
    options,
    properties,
    partitionedBy,
    clusteredBy = [],
    condition,
  } = request;
  return {
    input,
    tableName: table,
    mode: TABLE_MODES[action],
    provider: format,
    options,
    tableProperties: properties,
    partitioningColumns: partitionedBy.map((name) =>
      expressionMessage('unresolvedAttribute', { unparsedIdentifier: backquoted(name) }),
    ),
    clusteringColumns: clusteredBy.map(backquoted),
    overwriteCondition:
      condition &&
      expressionMessage('expressionString', { expression: termSql(condition, settings) }),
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
