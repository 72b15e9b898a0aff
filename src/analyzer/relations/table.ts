import { metadataWithLengths } from '../../catalog/declared-type.js';
import type { TableEntry, ViewEntry } from '../../catalog/environment.js';
import { internalError, SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { callFunction } from '../../functions/resolve.js';
import { caseWhen, compare, literal, newColumn, passThrough } from '../../logical/build.js';
import type { LogicalPlan, Scan } from '../../logical/logical.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { NamedRelation, Relation } from '../../syntax/relation.js';
import type { Snapshot } from '../../syntax/snapshot.js';
import { isInIcebergCatalog } from '../../settings/catalogs.js';
import { foldName } from '../../settings/settings.js';
import { newId } from '../../syntax/ids.js';
import { INT, withoutLengths } from '../../types/data-type.js';
import type { Context } from '../context.js';
import type { TableKey } from '../survey.js';
import { Namespace, quoted } from '../namespace.js';
import { finishedPlan, type Resolved, resolvedFrom } from '../resolved.js';
import { metadataIn, withFileMetadata } from './file-metadata.js';
import { expandView } from './view.js';

/** A name in FROM is a CTE, else a view or a table, else a path such as csv.`sales.csv`. */
export function resolveNamed(relation: NamedRelation, context: Context): Resolved {
  const { name } = relation;
  const { commonTables, environment, settings, survey } = context;
  const readCommonTable = name.length === 1 && commonTables.get(foldName(name[0], settings));
  if (relation.isHistory) return tableRows(relation, context);
  if (isInIcebergCatalog(name, settings)) return tableRows(relation, context, name);
  if (relation.asOf) {
    if (readCommonTable) throw keepsNoVersions(name);
    return tableRows(relation, context, environment.findRelation(name)?.name);
  }
  if (readCommonTable) return readCommonTable();

  const entry = environment.findRelation(name);
  if (entry) {
    const rows =
      entry.kind === 'view'
        ? expandView(entry, context)
        : tableRows(relation.options ? relation : entry, context, entry.name);
    // Options may ask for other rows than those that were cached.
    return relation.options && entry.kind === 'table' ? rows : cachedIfAsked(entry, rows, context);
  }
  if (survey.tables.has(relation)) return tableRows(relation, context);

  const known = [...commonTables.keys(), ...environment.relationNames()];
  throw new SparkError(
    'TABLE_OR_VIEW_NOT_FOUND',
    `There is no table or view ${quoted(name)}.${didYouMean(name.join('.'), known)}`,
  );
}

export function cachedIfAsked(
  subject: Relation | TableEntry | ViewEntry,
  rows: Resolved,
  { environment }: Context,
): Resolved {
  const cacheId = environment.cacheIdOf(subject);
  // The cache has only the visible columns.
  if (cacheId === undefined || metadataIn(rows.names).length > 0) return rows;
  return {
    plan: { kind: 'cached', cacheId, input: finishedPlan(rows) },
    names: new Namespace(rows.names.visible),
    beneath: rows.beneath,
  };
}

export function tableRows(source: TableKey, context: Context, name?: QualifiedName): Resolved {
  return withFileMetadata(resolvedFrom(scanFetched(source, context), name), context);
}

export function scanFetched(source: TableKey, context: Context): LogicalPlan {
  const outcome = context.survey.tables.get(source);
  if (!outcome) throw internalError('A table was not fetched before analysis.');
  if (outcome.status === 'rejected') throw outcome.reason;
  return withCharsPadded(scanOf(outcome.value), context);
}

export function scanOf(table: Snapshot): Scan {
  const columns = table.schema.fields.map((field) => {
    const { name, type, nullable } = field;
    const metadata = metadataWithLengths(field);
    const plain = newColumn(name, withoutLengths(type), nullable);
    const constraint = type.kind === 'string' ? type.constraint : undefined;
    const column =
      constraint?.kind === 'char' ? { ...plain, charLength: constraint.length } : plain;
    return metadata ? { ...column, metadata } : column;
  });
  return { kind: 'scan', table, columns, ordinals: columns.map((_, ordinal) => ordinal) };
}

/** Another program may have written the files, with CHAR values that are too short. */
function withCharsPadded(scan: Scan, { environment }: Context): LogicalPlan {
  const { table, columns } = scan;
  const hasChars = columns.some(({ charLength }) => charLength !== undefined);
  if (!hasChars || table.storage.kind === 'memory') return scan;
  const definitions = columns.map((column) => {
    if (column.charLength === undefined) return passThrough(column);
    const length = literal(column.charLength, INT);
    const isShort = compare('<', callFunction('length', [column], environment), length);
    const padded = callFunction('rpad', [column, length], environment);
    return {
      column: { ...column, id: newId() },
      expression: caseWhen([[isShort, padded]], column),
    };
  });
  return { kind: 'project', input: scan, definitions };
}

export function keepsNoVersions(name: NamedRelation['name']): SparkError {
  const message = `${quoted(name)} keeps no earlier versions. Only Delta and Iceberg tables do.`;
  return new SparkError('UNSUPPORTED_FEATURE.TIME_TRAVEL', message);
}
