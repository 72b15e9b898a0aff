import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { columnsIn } from '../../logical/expression-tree.js';
import { freeColumnsOf } from '../../logical/free-columns.js';
import { sqlText } from '../../logical/sql-text.js';
import type { SelectRelation } from '../../syntax/relation.js';
import { setting } from '../../settings/settings.js';
import { aggregatesIn, hasAggregate, misplacedOuterReference } from '../checks.js';
import { type Context, newPending, outerReadCount, type Pending, scopeOver } from '../context.js';
import { expressionsOfWindow } from '../expressions/window.js';
import { Namespace, quoted } from '../namespace.js';
import { resolveFilter } from '../relations/filter.js';
import type { Resolved } from '../resolved.js';
import { beneathSelect } from './beneath.js';
import { type Block, planBlock } from './block.js';
import { hasGroupingSets, resolveGroupBy } from './group-by.js';
import { Grouping } from './grouping.js';
import { resolveHaving } from './having.js';
import { resolveSelectList, type ResolvedList } from './select-list.js';
import { withTimeWindow } from './time-window.js';
import { resolveQualified } from './qualify.js';

/** Resolves a select list with its GROUP BY and HAVING, each against the select's input. */
export function resolveSelect(
  select: SelectRelation,
  input: Resolved,
  context: Context,
  checkList?: (list: ResolvedList) => void,
): Resolved {
  const { qualify } = select;
  if (qualify)
    return resolveQualified({ ...select, qualify }, input, (own, rows) =>
      resolveSelect(own, rows, context),
    );
  const windowed = withTimeWindow(select, input, context);
  if (windowed) return resolveSelect(windowed.select, windowed.input, context, checkList);
  const { groupBy, having } = select;
  if (having && !groupBy && havingIsWhere(context)) {
    const filtered = resolveFilter(having, input, context);
    return resolveSelect({ ...select, having: undefined }, filtered, context);
  }

  const pending = newPending(hasGroupingSets(groupBy));
  const scope = scopeOver(input.names, 'the select list', context, pending);
  const outerReads = outerReadCount(context);
  const list = resolveSelectList(select.items, scope);
  checkList?.(list);
  const computed = computedBy(list, pending);
  checkLateralAliases(list, computed, pending, having !== undefined);

  let grouping: Grouping | undefined;
  if (groupBy || having || computed.some(hasAggregate) || pending.outerAggregates.size > 0) {
    grouping = groupBy ? resolveGroupBy(groupBy, list, scope) : new Grouping([], input.names);
    if (outerReadCount(context) > outerReads) throw misplacedOuterReference('an aggregation');
    for (const expression of computed) checkGrouped(expression, grouping);
  }

  const block: Block = {
    items: list.items,
    generators: list.generators,
    grouping,
    having: having && grouping && resolveHaving(having, list, grouping, scope),
    pending,
  };
  const { plan, columns } = planBlock(input.plan, block);
  const names = new Namespace(
    list.items.map(({ qualifier, origin }, index) => ({
      column: columns[index],
      qualifier,
      origin,
    })),
  );
  return { plan, names, beneath: beneathSelect(block, input, names, context) };
}

function havingIsWhere({ settings }: Context): boolean {
  return setting(settings, 'spark.sql.legacy.parser.havingWithoutGroupByAsWhere');
}

/** Every expression of the list, with those inside its windows and generators. */
function computedBy({ items, generators }: ResolvedList, { windows }: Pending): Expression[] {
  return [
    ...items.map(({ expression }) => expression),
    ...generators.map(({ generator }) => generator),
    ...[...windows.values()].flatMap(expressionsOfWindow),
  ];
}

function checkLateralAliases(
  { lateralAliasIds }: ResolvedList,
  computed: readonly Expression[],
  { windows }: Pending,
  hasHaving: boolean,
): void {
  if (lateralAliasIds.size === 0) return;
  if (hasHaving && windows.size > 0) {
    throw new SparkError(
      'UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_AGGREGATE_WITH_WINDOW_AND_HAVING',
      'A select list with a window function and HAVING cannot read its own aliases. Use a subquery.',
    );
  }
  const reject = (expressions: readonly Expression[], where: string, place: string): void => {
    const alias = columnsIn(expressions).find(({ id }) => lateralAliasIds.has(id));
    if (!alias) return;
    throw new SparkError(
      `UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_${where}`,
      `The alias ${quoted(alias.name)} cannot be used in ${place} of the same select list. ` +
        'Repeat its expression, or use a subquery.',
    );
  };
  reject([...windows.values()].flatMap(expressionsOfWindow), 'WINDOW', 'a window function');
  reject(computed.flatMap(aggregatesIn), 'AGGREGATE_FUNC', 'an aggregate');
}

function checkGrouped(expression: Expression, grouping: Grouping): void {
  const loose = grouping.ungroupedPart(
    expression,
    ({ mode, plan, isFromFunction }) =>
      mode === 'scalar' && freeColumnsOf(plan).length > 0 && !isFromFunction,
  );
  if (!loose) return;
  const options = { span: loose.span };
  const text = sqlText(loose);
  if (grouping.keys.length === 0 && !grouping.sets) {
    throw new SparkError(
      'MISSING_GROUP_BY',
      `The query aggregates, but ${text} is not in an aggregate. Add GROUP BY, or use a window.`,
      options,
    );
  }
  const isScalarSubquery = loose.kind === 'subquery' && loose.mode === 'scalar';
  throw new SparkError(
    isScalarSubquery
      ? 'SCALAR_SUBQUERY_IS_IN_GROUP_BY_OR_AGGREGATE_FUNCTION'
      : 'MISSING_AGGREGATION',
    `${text} is neither grouped nor aggregated. Add it to GROUP BY, or wrap it in any_value().`,
    options,
  );
}
