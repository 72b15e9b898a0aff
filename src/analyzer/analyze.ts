import type { Environment } from '../catalog/environment.js';
import { withLibraries } from '../functions/library.js';
import type { LogicalPlan } from '../logical/logical.js';
import { outputOf } from '../logical/plan-tree.js';
import type { Relation } from '../syntax/relation.js';
import { checkedQueries } from './checked-queries.js';
import { separateSubqueries } from './columns.js';
import type { Context } from './context.js';
import { withPartitionedCalls } from './relations/partitions.js';
import { resolveRelation } from './relations/relation.js';
import { finishedPlan, type Resolved } from './resolved.js';
import { rootContext } from './root-context.js';
import { type Survey, surveyOf } from './survey.js';
import { checkTimeAllowed, holdsTime } from '../settings/time-type.js';

/** A smaller query is checked again wherever it is used. */
const LEAST_KEPT_SIZE = 500;

/**
 * Resolves the names and types of a query and checks it. The tables that it names are fetched
 * first; the rest is one synchronous pass from the leaves up.
 */
export async function analyze(query: Relation, environment: Environment): Promise<LogicalPlan> {
  const survey = await surveyOf(query, environment);
  const { plan } = await resolve(query, environment, survey);
  return completed(plan, survey, environment);
}

/** For a statement that builds a plan of its own from the queries and terms in `syntax`. */
export async function analyzeWith<Result>(
  syntax: object,
  environment: Environment,
  build: (context: Context) => Result,
): Promise<Result> {
  const survey = await surveyOf(syntax as Relation, environment);
  return withLibraries(() => {
    const context = rootContext(environment, survey);
    context.subplans.prepare(context);
    return build(context);
  });
}

/** Comes last for a plan that holds queries which were resolved in `analyzeWith`. */
export function completedPlan(plan: LogicalPlan, context: Context): LogicalPlan {
  return completed(context.subplans.around(plan), context.survey, context.environment);
}

function completed(plan: LogicalPlan, survey: Survey, environment: Environment): LogicalPlan {
  const whole = survey.partitionCalls.size > 0 ? withPartitionedCalls(plan, environment) : plan;
  return survey.hasSubqueries ? separateSubqueries(whole) : whole;
}

/** Checks a query that is not going to run, and gives a plan with its columns and no rows. */
export async function checkQuery(query: Relation, environment: Environment): Promise<LogicalPlan> {
  const survey = await surveyOf(query, environment, (view) => checkedQueries.has(view.query));
  const { plan, names } = await resolve(query, environment, survey);
  const isLarge = survey.size >= LEAST_KEPT_SIZE || survey.skipped.size > 0;
  if (query.kind === 'frame' && isLarge) checkedQueries.set(query, names);
  return { kind: 'values', columns: outputOf(plan), rows: [] };
}

function resolve(query: Relation, environment: Environment, survey: Survey): Promise<Resolved> {
  return withLibraries(() => {
    const context = rootContext(environment, survey);
    context.subplans.prepare(context);
    const rows = resolveRelation(query, context);
    checkResultTypes(rows, survey, environment);
    return { plan: context.subplans.around(finishedPlan(rows)), names: rows.names };
  });
}

/** A file's own TIME columns can be read with the type's switch off. */
function checkResultTypes(
  { names }: Resolved,
  { tables }: Survey,
  { settings }: Environment,
): void {
  const column = names.columns.find(({ type }) => holdsTime(type));
  if (!column) return;
  const isStored = [...tables.values()].some(
    (table) => table.status === 'fulfilled' && holdsTime(table.value.schema),
  );
  if (!isStored) checkTimeAllowed(column.type, settings);
}
