/** The catalog's objects as records. */
import { internalError } from '../../errors/spark-error.js';
import { isKnownSetting } from '../../settings/settings.js';
import { nameOf } from '../../storage/path.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { ColumnDefinition } from '../../syntax/statement.js';
import type { CatalogObject } from '../changes.js';
import type { Origin, StoredFunction, StoredTable, StoredView } from '../entries.js';
import { typeDefinition } from '../sql-text.js';
import type {
  ColumnRecord,
  FunctionRecord,
  ObjectRecord,
  OriginRecord,
  TableRecord,
  ViewRecord,
} from './records.js';
import { databaseKey } from '../names.js';

export function encode(stored: CatalogObject): ObjectRecord {
  if (!('kind' in stored)) {
    const { name, comment, location, properties } = stored;
    return { kind: 'database', name, comment, location, properties };
  }
  if (stored.kind === 'table') return tableRecord(stored);
  return stored.kind === 'view' ? viewRecord(stored) : functionRecord(stored);
}

function tableRecord(table: StoredTable): TableRecord {
  const { partitionedBy, declaredPartitions, format, options, properties, createdAt } = table;
  const { location, buckets, clusteredBy, statistics } = table;
  return {
    kind: 'table',
    ...member(table),
    columns: table.columns.map(columnRecord),
    ...{ partitionedBy, declaredPartitions, format, options, properties, createdAt },
    ...(table.isManaged ? { folder: nameOf(location ?? '') } : { location }),
    ...{ buckets, clusteredBy, statistics },
    rows: table.rows?.id,
  };
}

function viewRecord(view: StoredView): ViewRecord {
  const { schema, queryText, properties, createdAt } = view;
  if (!schema || queryText === undefined) throw internalError('A permanent view has no SQL.');
  return {
    kind: 'view',
    ...member(view),
    query: queryText,
    origin: originRecord(view.origin),
    schemaMode: schema.mode,
    columns: schema.columns.map(columnRecord),
    sourceNames: schema.sourceNames,
    properties,
    createdAt,
  };
}

function functionRecord(stored: StoredFunction): FunctionRecord {
  const { body } = stored;
  const returns =
    body.kind === 'table'
      ? body.columns?.map(columnRecord)
      : body.type && typeDefinition(body.type);
  if (!returns) throw internalError('A stored function has no type.');
  return {
    kind: 'function',
    ...member(stored),
    parameters: stored.parameters.map(columnRecord),
    returns,
    body: stored.bodyText,
    origin: originRecord(stored.origin),
    dataAccess: stored.dataAccess,
  };
}

function member({ name, comment }: { readonly name: QualifiedName; readonly comment?: string }) {
  return { database: databaseKey(name[0], name[1]), name: name[2], comment };
}

function columnRecord(column: ColumnDefinition): ColumnRecord {
  const { name, type, nullable, defaultText, metadata } = column;
  return { name, type: typeDefinition(type), nullable, default: defaultText, metadata };
}

const OF_MEANING =
  /^spark\.sql\.(?!warehouse\.)|^kindling\.(dialect|dbfsRoot|defaultCollation|vectorFunctions)$/;

/** Of the settings, only those that give SQL its meaning. Others may hold credentials. */
function originRecord({ database, settings, references }: Origin): OriginRecord {
  const given = [...settings.values].filter(([key]) => isKnownSetting(key) && OF_MEANING.test(key));
  return {
    database,
    settings: {
      ...Object.fromEntries(given),
      'spark.sql.ansi.enabled': String(settings.ansi),
      'spark.sql.session.timeZone': settings.timeZone,
    },
    relations: references.relations,
    functions: references.functions,
  };
}
