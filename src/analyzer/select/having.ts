import { SparkError } from '../../errors/spark-error.js';
import { explicitCast } from '../../functions/cast/cast.js';
import type { Expression } from '../../logical/expression.js';
import { columnsIn } from '../../logical/expression-tree.js';
import { sqlText } from '../../logical/sql-text.js';
import type { QualifiedName, Term } from '../../syntax/expression.js';
import { BOOLEAN } from '../../types/data-type.js';
import { aggregatesIn, attempt, hasWindow } from '../checks.js';
import { resolveIn, type Scope } from '../context.js';
import { follow } from '../expressions/name.js';
import { type NameMatch, Namespace, quoted } from '../namespace.js';
import type { Grouping } from './grouping.js';
import type { ResolvedList } from './select-list.js';

/**
 * In HAVING a name is a column of the input where that has one value for the group, and else an
 * item of the select list. After `SELECT a + 1 AS a … GROUP BY a + 1`, the `a` of `a + 1 > 0` is
 * the input's, and that of `a > 0` is the alias.
 */
export function resolveHaving(
  term: Term,
  { items }: ResolvedList,
  grouping: Grouping,
  selectScope: Scope,
): Expression {
  const { context, pending } = selectScope;
  // Windows are computed after HAVING.
  const output = new Namespace(items.filter(({ expression }) => !hasWindow(expression, pending)));
  const findInput = (parts: QualifiedName): NameMatch | undefined => {
    const match = attempt(() => {
      const found = selectScope.find(parts, false);
      if (found) follow(found, context);
      return found;
    });
    return match instanceof SparkError ? undefined : match;
  };
  const resolve = (prefersInput: (match: NameMatch) => boolean): Expression =>
    resolveIn(term, {
      ...selectScope,
      clause: 'HAVING',
      input: output,
      find(parts, insideAggregate) {
        const match = findInput(parts);
        if (match && (insideAggregate || prefersInput(match))) return match;
        return output.find(parts, context.settings) ?? match;
      },
    });

  const overInput = attempt(() => resolve(() => true));
  const condition =
    overInput instanceof SparkError || grouping.ungroupedPart(overInput)
      ? resolve((match) => !grouping.ungroupedPart(follow(match, context)))
      : overInput;
  requireGrouped(condition, grouping, output);
  // Unlike WHERE, HAVING takes whatever can be cast to BOOLEAN.
  if (condition.type.kind === 'boolean') return condition;
  return explicitCast(condition, BOOLEAN, context.settings, false);
}

function rejectAggregatedAlias(
  expression: Expression,
  grouping: Grouping,
  output: Namespace,
): void {
  const aliases = output.visible.filter(({ origin }) => origin === undefined);
  const alias = columnsIn(aggregatesIn(expression)).find(
    (column) => !grouping.isInput(column) && aliases.some((named) => named.column.id === column.id),
  );
  if (!alias) return;
  throw new SparkError(
    'MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT',
    `Here ${quoted(alias.name)} is an alias of the select list, which an aggregate cannot read. ` +
      'Use the alias alone, or qualify the column with its table.',
    { span: alias.span },
  );
}

/** After grouping, a column that is neither a key nor in the select list no longer exists. */
export function requireGrouped(
  expression: Expression,
  grouping: Grouping,
  output: Namespace,
): void {
  rejectAggregatedAlias(expression, grouping, output);
  const loose = grouping.ungroupedPart(expression);
  if (!loose) return;
  if (loose.kind === 'column') throw output.unresolved([loose.name]).at(loose.span);
  throw new SparkError(
    'MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT',
    `${sqlText(loose)} reads a column that is neither grouped nor aggregated.`,
    { span: loose.span },
  );
}
