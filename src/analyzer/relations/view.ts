import type { ViewEntry, ViewSchema } from '../../catalog/environment.js';
import { SparkError } from '../../errors/spark-error.js';
import { explicitCast } from '../../functions/cast/cast.js';
import { isLossless } from '../../functions/cast/legality.js';
import { copyOf, define } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import type { Definition } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import { withFields } from '../../syntax/with-fields.js';
import { foldName, setting, type Settings } from '../../settings/settings.js';
import { type Field, sameType, typeSql, withoutLengths } from '../../types/data-type.js';
import { checkedQueries } from '../checked-queries.js';
import type { Context } from '../context.js';
import { type Namespace, quoted } from '../namespace.js';
import { finishedPlan, namedLike, type Resolved, resolvedFrom } from '../resolved.js';
import { aliased } from './alias.js';

/** A view's query sees nothing of the query that uses it. */
export function expandView(view: ViewEntry, context: Context): Resolved {
  if (context.views.includes(view)) {
    throw new SparkError('RECURSIVE_VIEW', `The view ${quoted(view.name)} reads itself.`);
  }
  const known = context.survey.skipped.has(view) && checkedQueries.get(view.query);
  if (known) return aliased(withoutRows(known), view.name);
  const query = context.environment.queryOf(view);
  const views = [...context.views, view];
  const rows = context.resolveRelation(query, withFields(context, { views, outer: undefined }));
  const { schema } = view;
  if (!schema) return aliased(rows, view.name);

  const fitting = { view, schema, settings: context.environment.environmentOf(query).settings };
  if (schema.mode === 'EVOLUTION') {
    checkDistinct(rows.names.columns, fitting);
    return aliased(rows, view.name);
  }
  const input = finishedPlan(rows);
  const isExact = mustLoseNothing(schema, view, context.settings);
  const definitions = sourceColumns(outputOf(input), fitting).map((source, index) =>
    fitted(source, schema.columns[index], isExact, fitting),
  );
  return resolvedFrom({ kind: 'project', input, definitions }, view.name);
}

function withoutRows(names: Namespace): Resolved {
  return namedLike(names, { kind: 'values', columns: names.columns.map(copyOf), rows: [] });
}

interface Fitting {
  readonly view: ViewEntry;
  readonly schema: ViewSchema;
  readonly settings: Settings;
}

/** A permanent view with no mode, or read while modes are off, goes by a legacy setting. */
function mustLoseNothing({ mode }: ViewSchema, view: ViewEntry, settings: Settings): boolean {
  const isTemporary = view.name.length < 3;
  return isTemporary || setting(settings, 'spark.sql.legacy.viewSchemaBindingMode')
    ? mode === 'BINDING'
    : !setting(settings, 'spark.sql.legacy.viewSchemaCompensation');
}

/** The view keeps the columns that it was created with, even if its `*` comes to stand for more. */
function sourceColumns(output: readonly Column[], { view, schema, settings }: Fitting): Column[] {
  const wanted = schema.sourceNames.map((name) => foldName(name, settings));
  return wanted.map((name, index) => {
    const matches = output.filter((column) => foldName(column.name, settings) === name);
    const positions = wanted.flatMap((other, position) => (other === name ? [position] : []));
    if (matches.length === positions.length) return matches[positions.indexOf(index)];
    throw new SparkError(
      'INCOMPATIBLE_VIEW_SCHEMA_CHANGE',
      `The query of the view ${quoted(view.name)} no longer gives the column ` +
        `${quoted(schema.sourceNames[index])} as it did. Create the view again.`,
    );
  });
}

function fitted(source: Column, field: Field, isExact: boolean, fitting: Fitting): Definition {
  const keepsType =
    fitting.schema.mode === 'TYPE EVOLUTION' || sameType(source.type, withoutLengths(field.type));
  const value = keepsType ? source : converted(source, field, isExact, fitting);
  const { column, expression } = define(field.name, value);
  const inherited = keepsType ? source : undefined;
  const metadata = field.metadata
    ? { ...inherited?.metadata, ...field.metadata }
    : inherited?.metadata;
  return {
    column: withFields(column, { metadata, charLength: inherited?.charLength }),
    expression,
  };
}

function converted(source: Column, field: Field, isExact: boolean, fitting: Fitting): Expression {
  const type = withoutLengths(field.type);
  if (isExact && !isLossless(source.type, type)) {
    throw new SparkError(
      'CANNOT_UP_CAST_DATATYPE',
      `The view ${quoted(fitting.view.name)} has ${quoted(field.name)} as ${typeSql(type)}, ` +
        `but its query now gives ${typeSql(source.type)}. Create the view again.`,
    );
  }
  return explicitCast(source, type, { ...fitting.settings, ansi: true }, false);
}

function checkDistinct(columns: readonly Column[], { view, settings }: Fitting): void {
  const names = columns.map(({ name }) => foldName(name, settings));
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated === undefined) return;
  const message = `The query of the view ${quoted(view.name)} now gives two columns named ${quoted(repeated)}.`;
  throw new SparkError('COLUMN_ALREADY_EXISTS', message);
}
