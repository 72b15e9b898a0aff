/** Records as the catalog's objects. A view or a function is parsed only when it is first used. */
import { internalError, notImplemented, SparkError } from '../../errors/spark-error.js';
import { parseDataType, parseNamedTerm, parseStatement } from '../../parser/parse.js';
import { type Settings, settingsOf } from '../../settings/settings.js';
import { joinPath } from '../../storage/path.js';
import type { ColumnDefinition } from '../../syntax/statement.js';
import { someTerm } from '../../syntax/terms.js';
import type { ManagedRows } from '../../tables/managed.js';
import type { CatalogObject } from '../changes.js';
import { NO_PARAMETERS, type Origin, type StoredFunction, type StoredView } from '../entries.js';
import type {
  ColumnRecord,
  FunctionRecord,
  ObjectRecord,
  OriginRecord,
  ViewRecord,
} from './records.js';
import { partsOfDatabase } from '../names.js';

export function decode(
  record: ObjectRecord,
  rowsById: (id: string) => ManagedRows | undefined,
  warehouse = '',
): CatalogObject {
  switch (record.kind) {
    case 'database': {
      const { name, comment, location, properties } = record;
      return { name, comment, location, properties };
    }
    case 'table': {
      const columns = record.columns.map((column) => columnOf(column));
      const rows = record.rows === undefined ? undefined : rowsById(record.rows);
      const { folder, ...table } = record;
      return { ...table, name: nameOf(record), columns, rows, ...managedPlace(folder, warehouse) };
    }
    case 'view':
      return viewOf(record);
    case 'function':
      return functionOf(record);
  }
}

/** Refuses a definition whose text would not mean the same in another session. */
export function checkSelfContained(record: ObjectRecord): void {
  let isSelfContained = false;
  try {
    const syntax = syntaxOf(decode(record, () => undefined));
    isSelfContained = !someTerm(syntax, ({ kind }) => kind === 'parameter');
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
  }
  if (isSelfContained) return;
  throw notImplemented(`parameters or computed names in the text of a stored ${record.kind}`);
}

/** DROP TABLE removes the folder, so it must lie in the warehouse. */
function managedPlace(folder: string | undefined, warehouse: string) {
  if (folder === undefined) return {};
  if (/^\w[\w.-]*$/.test(folder)) return { location: joinPath(warehouse, folder), isManaged: true };
  throw internalError(`The warehouse has a table in '${folder}', which is no folder of its own.`);
}

function syntaxOf(stored: CatalogObject): unknown[] {
  if (!('kind' in stored)) return [];
  if (stored.kind === 'view') return [stored.query];
  const columns = stored.kind === 'table' ? stored.columns : stored.parameters;
  return [...columns.map((column) => column.default), stored.kind === 'sqlFunction' && stored.body];
}

function viewOf(record: ViewRecord): StoredView {
  const { comment, properties, createdAt, schemaMode: mode, sourceNames } = record;
  const origin = originOf(record.origin);
  const parsed = once(() => {
    const statement = parseStatement(record.query, origin.settings);
    if (statement.kind === 'query') return statement.query;
    throw internalError(`The view ${record.name} is stored as something other than a query.`);
  });
  return {
    kind: 'view',
    name: nameOf(record),
    lifetime: 'permanent',
    ...{ origin, comment, properties, createdAt },
    schema: { mode, sourceNames, columns: record.columns.map((column) => columnOf(column)) },
    queryText: record.query,
    get query() {
      return parsed();
    },
  };
}

function functionOf(record: FunctionRecord): StoredFunction {
  const { returns, body: bodyText, comment, dataAccess } = record;
  const origin = originOf(record.origin);
  const parsed = once((): StoredFunction['body'] => {
    const clause = typeof returns === 'string' ? '' : 'RETURNS TABLE';
    const text = `CREATE FUNCTION f() ${clause} RETURN ${bodyText}`;
    const statement = parseStatement(text, origin.settings);
    if (statement.kind !== 'createFunction')
      throw internalError('A function did not parse as one.');
    return typeof returns === 'string'
      ? { ...statement.body, ...{ type: parseDataType(returns, settingsOf()) } }
      : { ...statement.body, ...{ columns: returns.map((column) => columnOf(column)) } };
  });
  return {
    kind: 'sqlFunction',
    name: nameOf(record),
    parameters: record.parameters.map((parameter) => columnOf(parameter, origin.settings)),
    ...{ origin, bodyText, comment, dataAccess },
    get body() {
      return parsed();
    },
  };
}

function nameOf({ database, name }: { database: string; name: string }): string[] {
  return [...partsOfDatabase(database), name];
}

function columnOf(record: ColumnRecord, settings: Settings = settingsOf()): ColumnDefinition {
  const { name, nullable, metadata, default: defaultText } = record;
  const term = defaultText === undefined ? undefined : parseNamedTerm(defaultText, settings);
  const type = parseDataType(record.type, settingsOf());
  return { name, type, nullable, metadata, default: term, defaultText };
}

function originOf({ database, settings, relations, functions }: OriginRecord): Origin {
  return {
    database,
    settings: settingsOf(Object.entries(settings)),
    parameters: NO_PARAMETERS,
    references: { relations, functions, variables: [] },
  };
}

function once<Result>(compute: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= compute());
}
