import type { Environment } from '../catalog/environment.js';
import { LEVELS_PER_QUERY } from '../errors/limits.js';
import { withLibraries } from '../functions/library.js';
import type { LogicalPlan } from '../logical/logical.js';
import type { Relation } from '../syntax/relation.js';
import { separateSubqueries } from './columns.js';
import type { Context } from './context.js';
import { deeper } from './depth.js';
import { resolveTerm } from './expressions/term.js';
import { type FetchedTables, fetchTables } from './fetch.js';
import { FrameUses } from './frames/uses.js';
import { resolveRelation } from './relations/relation.js';
import { finishedPlan } from './resolved.js';

/**
 * Resolves the names and types of a query and checks it. The tables that it names are fetched
 * first; the rest is one synchronous pass from the leaves up.
 */
export async function analyze(query: Relation, environment: Environment): Promise<LogicalPlan> {
  const { tables, hasSubqueries, pinned } = await fetchTables(query, environment);
  const resolved = await withLibraries(() =>
    resolveRelation(query, rootContext(environment, tables, pinned)),
  );
  const plan = finishedPlan(resolved);
  return hasSubqueries ? separateSubqueries(plan) : plan;
}

export function rootContext(
  environment: Environment,
  tables: FetchedTables,
  pinned: ReadonlySet<number | undefined> = new Set(),
): Context {
  return {
    environment,
    settings: environment.settings,
    tables,
    frames: new FrameUses(pinned),
    views: [],
    routines: [],
    commonTables: new Map(),
    windows: new Map(),
    resolveRelation: (relation, context) =>
      deeper(LEVELS_PER_QUERY, () => resolveRelation(relation, context)),
    resolveTerm,
  };
}
