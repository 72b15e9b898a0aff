import { located, SparkError } from '../../errors/spark-error.js';
import { freeColumnsOf } from '../../logical/free-columns.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import { renumber } from '../../logical/renumber.js';
import { planNodeCountOf } from '../../logical/size.js';
import type { CommonTable, Relation, WithRelation } from '../../syntax/relation.js';
import { foldName, setting } from '../../settings/settings.js';
import { newId } from '../../syntax/ids.js';
import type { Context } from '../context.js';
import { quoted } from '../namespace.js';
import { finishedPlan, namedLike, type Resolved, wrapped } from '../resolved.js';
import { aliased } from './alias.js';
import { referenceTo, resolveRecursive, withCommonTable } from './recursion.js';

const MOST_COPIED_NODES = 1000;

type BodyResolver = (body: Relation, context: Context) => Resolved;

/**
 * Each table is resolved once, and sees the tables before it. Those that are read become shares,
 * which the optimizer may inline.
 */
export function resolveWith(
  relation: WithRelation,
  outside: Context,
  resolveBody: BodyResolver = outside.resolveRelation,
): Resolved {
  const policy = setting(outside.settings, 'spark.sql.legacy.ctePrecedencePolicy');
  if (relation.recursive && policy === 'LEGACY') {
    const message = 'WITH RECURSIVE needs spark.sql.legacy.ctePrecedencePolicy=CORRECTED.';
    throw new SparkError('RECURSIVE_CTE_IN_LEGACY_MODE', message);
  }
  const shares: { id: number; definition: LogicalPlan }[] = [];
  const read = new Set<number>();
  let context = outside;
  for (const table of relation.tables) {
    if (yieldsToOuterTable(table, outside)) continue;
    const inside = { ...context, definedAmong: context.commonTables };
    const rows = located(table.span, () => define(table, relation.recursive, inside));
    const definition = finishedPlan(rows);
    const id = newId();
    const copySize = needsCopies(definition, context) ? planNodeCountOf(definition) : undefined;
    const isCopied =
      copySize !== undefined && (copySize <= MOST_COPIED_NODES || definition.kind === 'recursion');
    shares.push({ id, definition });
    context = withCommonTable(context, table.name, () => {
      if (isCopied) {
        outside.budget.chargeCopy(copySize);
        return namedLike(rows.names, renumber(definition).plan);
      }
      read.add(id);
      return namedLike(rows.names, referenceTo(id, outputOf(definition)));
    });
  }

  const body = resolveBody(relation.input, context);
  return wrapped(body, (plan) =>
    shares
      .filter(({ id }) => read.has(id))
      .reduceRight<LogicalPlan>((input, share) => ({ kind: 'share', ...share, input }), plan),
  );
}

/**
 * Each reader needs a copy of a recursion, which may end only because that reader has a LIMIT. It
 * also gets one of a table whose rows depend on an outer row or on a round of a recursion, where
 * Spark's rules for such reads are then checked, unless the table is large.
 */
function needsCopies(definition: LogicalPlan, { outer, repeated }: Context): boolean {
  if (repeated || definition.kind === 'recursion') return true;
  return outer !== undefined && freeColumnsOf(definition).length > 0;
}

function define(table: CommonTable, recursive: boolean, context: Context): Resolved {
  if (!recursive && table.maxRecursionLevel !== undefined) {
    throw new SparkError('INVALID_QUERY', 'MAX RECURSION LEVEL needs WITH RECURSIVE.');
  }
  const rows = recursive
    ? resolveRecursive(table, context, resolveWith)
    : context.resolveRelation(table.query, context);
  return aliased(rows, [table.name], table.columnNames);
}

/**
 * Before Spark 3, a WITH inside a CTE or a subquery expression could not hide an outer table of its
 * name. A setting brings that back, or refuses the queries in which it would matter.
 */
function yieldsToOuterTable({ name, span }: CommonTable, context: Context): boolean {
  const { settings, commonTables, outer, definedAmong } = context;
  const policy = setting(settings, 'spark.sql.legacy.ctePrecedencePolicy');
  if (policy === 'CORRECTED') return false;
  const key = foldName(name, settings);
  const visible = commonTables.get(key);
  const enclosing = [definedAmong, outer?.scope.context.commonTables];
  if (!visible || !enclosing.some((tables) => tables?.get(key) === visible)) return false;
  if (policy === 'LEGACY') return true;
  const message = `${quoted(name)} is also a table of an outer WITH. Rename one of them.`;
  throw new SparkError('AMBIGUOUS_ALIAS_IN_NESTED_CTE', message, { span });
}
