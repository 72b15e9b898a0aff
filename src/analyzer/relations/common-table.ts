import { located, SparkError } from '../../errors/spark-error.js';
import { newId } from '../../plan/build.js';
import { freeColumnsOf } from '../../plan/free-columns.js';
import type { LogicalPlan } from '../../plan/logical.js';
import { outputOf } from '../../plan/plan-tree.js';
import { renumber } from '../../plan/renumber.js';
import type { CommonTable, Relation, WithRelation } from '../../plan/syntax/relation.js';
import { foldName } from '../../settings/settings.js';
import type { Context } from '../context.js';
import { quoted } from '../namespace.js';
import { finishedPlan, type Resolved, resolvedFrom, wrapped } from '../resolved.js';
import { aliased } from './alias.js';
import { referenceTo, resolveRecursive, withCommonTable } from './recursion.js';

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
  checkNames(relation, outside);
  const shares: { id: number; definition: LogicalPlan }[] = [];
  const read = new Set<number>();
  let context = outside;
  for (const table of relation.tables) {
    const definition = located(table.span, () => define(table, relation.recursive, context));
    const id = newId();
    const varies = context.repeated || (context.outer && freeColumnsOf(definition).length > 0);
    shares.push({ id, definition });
    context = withCommonTable(context, table.name, () => {
      if (varies) return resolvedFrom(renumber(definition).plan, [table.name]);
      read.add(id);
      return referenceTo(id, outputOf(definition), table.name);
    });
  }

  const body = resolveBody(relation.input, context);
  return wrapped(body, (plan) =>
    shares
      .filter(({ id }) => read.has(id))
      .reduceRight<LogicalPlan>((input, share) => ({ kind: 'share', ...share, input }), plan),
  );
}

function define(table: CommonTable, recursive: boolean, context: Context): LogicalPlan {
  if (!recursive && table.maxRecursionLevel !== undefined) {
    throw new SparkError('INVALID_QUERY', 'MAX RECURSION LEVEL needs WITH RECURSIVE.');
  }
  const rows = recursive
    ? resolveRecursive(table, context, resolveWith)
    : context.resolveRelation(table.query, context);
  return finishedPlan(aliased(rows, [table.name], table.columnNames));
}

function checkNames({ tables }: WithRelation, { settings }: Context): void {
  const seen = new Set<string>();
  for (const { name, span } of tables) {
    const key = foldName(name, settings);
    if (seen.has(key)) {
      throw new SparkError('DUPLICATED_CTE_NAMES', `WITH defines ${quoted(name)} twice.`, { span });
    }
    seen.add(key);
  }
}
