import type { ViewEntry } from '../../catalog/environment.js';
import { SparkError } from '../../errors/spark-error.js';
import { isLossless } from '../../functions/cast/legality.js';
import { sameType, typeSql } from '../../types/data-type.js';
import { attempt } from '../checks.js';
import type { Context } from '../context.js';
import { quoted } from '../namespace.js';
import { finishedPlan, type Resolved, resolvedFrom } from '../resolved.js';
import { resolveSelect } from '../select/select.js';
import { aliased } from './alias.js';
import { castColumns } from './cast-columns.js';

/** A view's query sees nothing of the query that uses it. */
export function expandView(view: ViewEntry, context: Context): Resolved {
  if (context.views.includes(view)) {
    throw new SparkError('RECURSIVE_VIEW', `The view ${quoted(view.name)} reads itself.`);
  }
  const environment = context.environment.insideView(view);
  const inside: Context = {
    ...context,
    environment,
    settings: environment.settings,
    views: [...context.views, view],
    commonTables: new Map(),
    windows: new Map(),
    outer: undefined,
  };
  const rows = withStoredTypes(view, resolveQuery(view, inside), inside);
  return aliased(rows, view.name, view.columnNames, 'INCOMPATIBLE_VIEW_SCHEMA_CHANGE');
}

/** CREATE VIEW tops the user's query with a select, which has no span, of the columns it had. */
function resolveQuery({ name, query, columnTypes }: ViewEntry, context: Context): Resolved {
  if (!columnTypes || query.kind !== 'select' || query.span) {
    return context.resolveRelation(query, context);
  }
  const input = context.resolveRelation(query.input, context);
  const rows = attempt(() => resolveSelect(query, input, context));
  if (!(rows instanceof SparkError)) return rows;
  throw new SparkError(
    'INCOMPATIBLE_VIEW_SCHEMA_CHANGE',
    `The query of the view ${quoted(name)} no longer gives the view's columns. Create it again.`,
    { cause: rows },
  );
}

/** A view keeps its types when the tables under it change. A temporary one may lose no value. */
function withStoredTypes(view: ViewEntry, rows: Resolved, { settings }: Context): Resolved {
  const { columnTypes: types } = view;
  const { columns } = rows.names;
  if (types?.length !== columns.length) return rows;
  if (columns.every(({ type }, index) => sameType(type, types[index]))) return rows;
  const isTemporary = view.name.length < 3;
  const lossy = columns.findIndex(({ type }, index) => !isLossless(type, types[index]));
  if (isTemporary && lossy >= 0) {
    throw new SparkError(
      'CANNOT_UP_CAST_DATATYPE',
      `The view ${quoted(view.name)} has ${quoted(columns[lossy].name)} as ` +
        `${typeSql(types[lossy])}, but its query now gives ${typeSql(columns[lossy].type)}. ` +
        'Create it again.',
    );
  }
  return resolvedFrom(castColumns(finishedPlan(rows), types, settings));
}
