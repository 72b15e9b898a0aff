import type { Environment } from '../catalog/environment.js';
import { LEVELS_PER_QUERY } from '../errors/limits.js';
import type { Expression } from '../logical/expression.js';
import type { Term } from '../syntax/expression.js';
import { Budget } from './budget.js';
import { type Context, resolveIn, scopeOver } from './context.js';
import { deeper } from './depth.js';
import { resolveTerm } from './expressions/term.js';
import { FrameUses } from './frames/uses.js';
import { NO_NAMES } from './namespace.js';
import { resolveRelation, resolveSubplan } from './relations/relation.js';
import { SharedSubplans } from './subplans/shared.js';
import type { Survey } from './survey.js';

/**
 * Relations hold terms and terms hold relations. Both recurse through the context that is made
 * here, so that no file needs to import one that imports it.
 */
export function rootContext(environment: Environment, survey: Survey): Context {
  return {
    environment,
    settings: environment.settings,
    survey,
    subplans: new SharedSubplans(survey.shared, (tree, context) =>
      deeper(LEVELS_PER_QUERY, () => resolveSubplan(tree, context)),
    ),
    budget: new Budget(survey.size),
    frames: new FrameUses(),
    views: [],
    routines: [],
    commonTables: new Map(),
    windows: new Map(),
    resolveRelation: (relation, context) =>
      deeper(LEVELS_PER_QUERY, () => resolveRelation(relation, context)),
    resolveTerm,
  };
}

const NOTHING_FOUND: Survey = {
  tables: new Map(),
  shared: new Map(),
  pinned: new Set(),
  skipped: new Set(),
  hasSubqueries: false,
  namesMetadata: false,
  partitionCalls: new Set(),
  size: 0,
};

/** Resolves a term that stands outside any query. `refuseQuery` is called if it holds one. */
export function resolveAlone(
  term: Term,
  environment: Environment,
  refuseQuery: () => never,
): Expression {
  const context = { ...rootContext(environment, NOTHING_FOUND), resolveRelation: refuseQuery };
  return resolveIn(term, scopeOver(NO_NAMES, 'VALUES', context));
}
