import { SparkError } from '../../errors/spark-error.js';
import { newColumn } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import type { Term } from '../../syntax/expression.js';
import type { MapBatchesRelation } from '../../syntax/map-batches.js';
import { isOrderable, structType, typeSql } from '../../types/data-type.js';
import { hasWindow, rejectAggregates } from '../checks.js';
import { type Context, resolveIn, type Scope, scopeOver } from '../context.js';
import { type Resolved, resolvedFrom } from '../resolved.js';

export function resolveMapBatches(
  { name, groupBy, schema, bind }: MapBatchesRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const scope = scopeOver(input.names, 'GROUP BY', context);
  const keys = groupBy.map((term) => resolveKey(term, scope));
  const { columns } = input.names;
  const apply = bind(
    structType(columns.map(({ name, type, nullable }) => ({ name, type, nullable }))),
    structType(keys.map((key) => ({ name: sqlText(key), type: key.type, nullable: key.nullable }))),
  );
  return resolvedFrom({
    kind: 'mapBatches',
    name,
    input: input.plan,
    arguments: columns,
    groupBy: keys,
    columns: schema.fields.map(({ name, type, nullable, metadata }) => ({
      ...newColumn(name, type, nullable),
      metadata,
    })),
    apply,
  });
}

function resolveKey(term: Term, scope: Scope): Expression {
  const key = resolveIn(term, scope);
  rejectAggregates(key, scope.clause);
  if (hasWindow(key, scope.pending)) {
    const message = `Cannot group by the window function ${sqlText(key)}. Make it a column first.`;
    throw new SparkError('UNSUPPORTED_EXPR_FOR_OPERATOR', message);
  }
  if (isOrderable(key.type)) return key;
  const message = `Cannot group by ${sqlText(key)}, since ${typeSql(key.type)} has no order.`;
  throw new SparkError('GROUP_EXPRESSION_TYPE_IS_NOT_ORDERABLE', message);
}
