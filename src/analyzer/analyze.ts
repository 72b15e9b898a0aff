import type { Environment } from '../catalog/environment.js';
import { withLibraries } from '../functions/library.js';
import type { LogicalPlan } from '../plan/logical.js';
import type { Relation } from '../plan/syntax/relation.js';
import { separateSubqueries } from './columns.js';
import { resolveTerm } from './expressions/term.js';
import { fetchTables } from './fetch.js';
import { resolveRelation } from './relations/relation.js';
import { finishedPlan } from './resolved.js';

/**
 * Resolves the names and types of a query and checks it. The tables that it names are fetched
 * first; the rest is one synchronous pass from the leaves up.
 */
export async function analyze(query: Relation, environment: Environment): Promise<LogicalPlan> {
  const { tables, hasSubqueries } = await fetchTables(query, environment);
  const resolved = await withLibraries(() =>
    resolveRelation(query, {
      environment,
      settings: environment.settings,
      tables,
      views: [],
      commonTables: new Map(),
      windows: new Map(),
      resolveRelation,
      resolveTerm,
    }),
  );
  const plan = finishedPlan(resolved);
  return hasSubqueries ? separateSubqueries(plan) : plan;
}
