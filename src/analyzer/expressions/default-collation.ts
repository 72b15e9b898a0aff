/** Under a view's DEFAULT COLLATION, text that comes from no other text has that collation. */
import { recollated } from '../../functions/collation/precedence.js';
import type { Expression } from '../../logical/expression.js';
import { setting, type Settings } from '../../settings/settings.js';
import { collationNamed, collationsIn } from '../../types/collation/names.js';
import { type DataType, mapStrings } from '../../types/data-type.js';

function defaultCollation(settings: Settings): string | undefined {
  const name = setting(settings, 'kindling.defaultCollation');
  return name ? collationNamed([name]) : undefined;
}

export function withDefaultCollation(expression: Expression, settings: Settings): Expression {
  if (expression.type.kind !== 'string' || expression.type.collation) return expression;
  // The result of a window, or of an outer query's aggregate, stands here as a column.
  if (expression.kind === 'column') return expression;
  const collation = defaultCollation(settings);
  if (!collation || expression.arguments.some(({ type }) => collationsIn(type).length > 0))
    return expression;
  return recollated(expression, [collation], settings);
}

export function typeWithDefaultCollation(type: DataType, settings: Settings): DataType {
  const collation = defaultCollation(settings);
  if (!collation) return type;
  return mapStrings(type, (each) =>
    each.collation || each.isExplicitlyBinary ? each : { ...each, collation },
  );
}
