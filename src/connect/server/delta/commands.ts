/** Delta Connect's commands. */
import { anyUnpack, type Any } from '@bufbuild/protobuf/wkt';
import { notImplemented } from '../../../errors/spark-error.js';
import { parseQualifiedName, parseStatement } from '../../../parser/parse.js';
import type { Settings } from '../../../settings/settings.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { Statement } from '../../../syntax/statement.js';
import { backquoted, type Field } from '../../../types/data-type.js';
import { quoteString } from '../../../types/value-text.js';
import {
  type CreateDeltaTable,
  type CreateDeltaTable_Column as ColumnMessage,
  CreateDeltaTable_Mode as Mode,
  DeltaCommandSchema,
} from '../../protocol/generated/delta/connect/commands_pb.js';
import { required } from '../failures.js';
import type { Translation } from '../translate/translation.js';
import { typeIn } from '../translate/types.js';
import { asOfIn } from './relations.js';
import { nameOf } from './targets.js';

const ON_CONFLICT = {
  [Mode.UNSPECIFIED]: 'fail',
  [Mode.CREATE]: 'fail',
  [Mode.CREATE_IF_NOT_EXISTS]: 'ignore',
  [Mode.REPLACE]: 'replace',
  [Mode.CREATE_OR_REPLACE]: 'replace',
} as const;

export function deltaStatement(extension: Any, translation: Translation): Statement {
  const { settings } = translation;
  const command = anyUnpack(extension, DeltaCommandSchema);
  if (!command) throw notImplemented(`the extension ${extension.typeUrl}`);
  const { case: kind, value } = command.commandType;
  switch (kind) {
    case 'createDeltaTable':
      return creation(value, settings);
    case 'vacuumTable': {
      const name = nameOf(value.table, translation);
      return {
        kind: 'vacuum',
        name,
        retainedHours: value.retentionHours,
        isDryRun: false,
        isLite: false,
      };
    }
    case 'cloneTable': {
      if (!value.isShallow) throw notImplemented('a deep clone');
      const { target, replace, properties } = value;
      return {
        kind: 'cloneTable',
        name:
          target.includes('/') && !target.includes('`')
            ? ['delta', target]
            : parseQualifiedName(target, settings),
        source: nameOf(value.table, translation),
        asOf: asOfIn(value.versionOrTimestamp),
        onConflict: replace ? 'replace' : 'fail',
        properties,
      };
    }
    case 'upgradeTableProtocol':
      return withProperties(nameOf(value.table, translation), settings, {
        'delta.minReaderVersion': `${value.readerVersion}`,
        'delta.minWriterVersion': `${value.writerVersion}`,
      });
    case 'addFeatureSupport':
      return withProperties(nameOf(value.table, translation), settings, {
        [`delta.feature.${value.featureName}`]: 'supported',
      });
    default:
      throw notImplemented(`Delta's command ${kind ?? 'of a newer client'}`);
  }
}

function withProperties(
  name: QualifiedName,
  settings: Settings,
  properties: Record<string, string>,
) {
  const pairs = Object.entries(properties).map((pair) => pair.map(quoteString).join(' = '));
  const table = name.map(backquoted).join('.');
  return parseStatement(`ALTER TABLE ${table} SET TBLPROPERTIES (${pairs.join(', ')})`, settings);
}

function creation(message: CreateDeltaTable, settings: Settings): Statement {
  const { mode, tableName, location, comment, properties, clusteringColumns } = message;
  return {
    kind: 'createTable',
    name: tableName
      ? parseQualifiedName(tableName, settings)
      : ['delta', required(location, 'a name or a location')],
    onConflict: required(ON_CONFLICT[mode], 'a mode'),
    mustExist: mode === Mode.REPLACE,
    columns:
      message.columns.length > 0
        ? message.columns.map((column) => fieldOf(column, settings))
        : undefined,
    format: 'delta',
    options: {},
    partitionedBy: message.partitioningColumns,
    clusteredBy: clusteringColumns.length > 0 ? clusteringColumns : undefined,
    location: tableName ? location : undefined,
    comment,
    properties,
  };
}

function fieldOf(column: ColumnMessage, settings: Settings): Field {
  const { name, dataType, nullable, comment, generatedAlwaysAs, identityInfo } = column;
  const metadata = {
    ...(comment !== undefined && { comment }),
    ...(generatedAlwaysAs !== undefined && { 'delta.generationExpression': generatedAlwaysAs }),
    ...(identityInfo && {
      'delta.identity.start': Number(identityInfo.start),
      'delta.identity.step': Number(identityInfo.step),
      'delta.identity.allowExplicitInsert': identityInfo.allowExplicitInsert,
    }),
  };
  return { name, type: typeIn(dataType, settings), nullable, metadata };
}
