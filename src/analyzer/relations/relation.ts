import { blameTrees } from '../../errors/origin.js';
import { internalError, located } from '../../errors/spark-error.js';
import type { BoundRelation } from '../../syntax/frame.js';
import type { Relation } from '../../syntax/relation.js';
import { type Context, resolveIn, scopeOver } from '../context.js';
import { NO_NAMES } from '../namespace.js';
import { fused } from '../frames/fuse.js';
import { resolveFrameStep } from '../frames/resolve.js';
import { oneRow, type Resolved, resolvedFrom } from '../resolved.js';
import { resolveSelect } from '../select/select.js';
import { resolveAlias } from './alias.js';
import { resolveWith } from './common-table.js';
import { resolveDistinct } from './distinct.js';
import { keepingMetadata, withFileMetadata } from './file-metadata.js';
import { resolveFilter, resolveSample } from './filter.js';
import { resolveJoin } from './join.js';
import { resolveLimit } from './limit.js';
import { resolvePipe } from './pipe.js';
import { resolvePivot } from './pivot.js';
import { resolveSetOperation } from './set-operation.js';
import { resolveSort } from './sort.js';
import { cachedIfAsked, resolveNamed, scanFetched, scanOf, tableRows } from './table.js';
import { resolveLateralView, resolveTableFunction } from './table-function.js';
import { resolveUnpivot } from './unpivot.js';
import { resolveValues } from './values.js';
import { withWindowClause } from './window-clause.js';
import { isReadFiles, withRescuedColumn } from '../read-files.js';

/** A relation that is resolved from its first input, once that has been. */
type Step = Exclude<Extract<Relation, { input: Relation } | { left: Relation }>, { kind: 'with' }>;

/** A DataFrame or a view is a leaf where it is shared. */
type Leaf = Exclude<Relation, Step> | BoundRelation;

/**
 * Walks down the chain of first inputs and resolves it on the way back, in a loop, so that a
 * thousand chained DataFrame calls or UNIONs need no deep stack.
 */
export function resolveRelation(root: Relation, rootContext: Context): Resolved {
  const steps: { step: Step; own: Context }[] = [];
  let relation = root;
  let context = rootContext;
  while (isStep(relation) && !(relation.kind === 'bound' && context.subplans.has(relation))) {
    const step: Step = relation.kind === 'withColumns' ? fused(relation, context) : relation;
    if (step.kind === 'bound') context = inside(step, context);
    steps.push({ step, own: context });
    if (step.kind === 'windowClause') context = withWindowClause(step, context);
    relation = 'left' in step ? step.left : step.input;
  }

  const leaf: Leaf = relation;
  let at = steps.length;
  let resolved: Resolved | undefined;
  try {
    resolved = finish(leaf, context, () => resolveLeaf(leaf, context));
    while (--at >= 0) {
      const { step, own } = steps[at];
      const input: Resolved = resolved;
      resolved = finish(step, own, () => resolveStep(step, input, own));
    }
    return resolved;
  } catch (error) {
    const around = steps.slice(0, at).map(({ step }) => step);
    const columns = resolved ? faultyColumns(steps[at].step, resolved, steps[at].own) : [];
    throw blameTrees(error, [...columns, ...around.reverse()]);
  }
}

/** Of a fused step that failed, the first column that fails on its own too. */
function faultyColumns(step: Step, input: Resolved, context: Context): object[] {
  if (step.kind !== 'withColumns') return [];
  for (const column of step.columns) {
    try {
      resolveStep({ ...step, columns: [column] }, input, context);
    } catch {
      return [column];
    }
  }
  return [];
}

/** Resolves a shared subplan itself, where a use of it would be a reference. */
export function resolveSubplan(tree: BoundRelation, outside: Context): Resolved {
  const context = inside(tree, outside);
  return cachedIfAsked(tree, resolveRelation(tree.input, context), context);
}

function isStep(relation: Relation): relation is Step {
  return relation.kind !== 'with' && ('input' in relation || 'left' in relation);
}

/** A DataFrame or a view has its own names and settings, and sees no CTE or window of its user. */
function inside(tree: BoundRelation, context: Context): Context {
  const environment = context.environment.environmentOf(tree);
  const hidesNothing = context.commonTables.size + context.windows.size === 0;
  if (environment === context.environment && hidesNothing) return context;
  const { settings } = environment;
  return { ...context, environment, settings, commonTables: new Map(), windows: new Map() };
}

function finish({ span }: Relation, { budget }: Context, resolve: () => Resolved): Resolved {
  const resolved = located(span, resolve);
  budget.chargeRelation(resolved.names);
  return resolved;
}

function resolveLeaf(relation: Leaf, context: Context): Resolved {
  switch (relation.kind) {
    case 'bound':
      return context.subplans.read(relation, context);
    case 'named':
      return resolveNamed(relation, context);
    case 'read':
      return tableRows(relation, context);
    case 'local':
      return resolvedFrom(scanOf(relation.table));
    case 'oneRow':
      return resolvedFrom(oneRow());
    case 'values':
      return resolveValues(relation, context);
    case 'function':
      if (isReadFiles(relation.call, context.environment)) {
        const scan = scanFetched(relation, context);
        const plan = withRescuedColumn(scan, relation.call, context.environment, (term) =>
          resolveIn(term, scopeOver(NO_NAMES, 'VALUES', context)),
        );
        return withFileMetadata(resolvedFrom(plan), context);
      }
      if (context.survey.tables.has(relation)) return resolvedFrom(scanFetched(relation, context));
      return resolveTableFunction(relation, context);
    case 'with':
      return resolveWith(relation, context);
    case 'remote':
      throw internalError("A local session has a cluster's rows.");
  }
}

function resolveStep(relation: Step, input: Resolved, context: Context): Resolved {
  switch (relation.kind) {
    case 'alias':
      return resolveAlias(relation, input);
    case 'filter':
      return resolveFilter(relation.condition, input, context);
    case 'select': {
      const rows = resolveSelect(relation, input, context);
      return relation.input.kind === 'frame' ? keepingMetadata(rows, input) : rows;
    }
    case 'pipe':
      return resolvePipe(relation, input, context);
    case 'distinct':
      return resolveDistinct(input);
    case 'join':
      return resolveJoin(relation, input, context);
    case 'lateralView':
      return resolveLateralView(relation, input, context);
    case 'pivot':
      return resolvePivot(relation, input, context);
    case 'unpivot':
      return resolveUnpivot(relation, input, context);
    case 'setOperation':
      return resolveSetOperation(relation, input, context);
    case 'sort':
      return resolveSort(relation, input, context);
    case 'limit':
      return resolveLimit(relation, input, context);
    case 'sample':
      return resolveSample(relation, input, context);
    case 'bound':
      return cachedIfAsked(relation, input, context);
    case 'frame':
      if (context.survey.pinned.has(relation.id)) context.frames.record(relation, input.names);
      return input;
    case 'windowClause':
      return input;
    default:
      return resolveFrameStep(relation, input, context);
  }
}
