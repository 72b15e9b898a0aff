import { SparkError } from '../../errors/spark-error.js';
import { copyOf } from '../../logical/build.js';
import type { Column } from '../../logical/expression.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, inputsOf, mapInputs } from '../../logical/plan-tree.js';
import type {
  CommonTable,
  Relation,
  SetOperationRelation,
  WithRelation,
} from '../../syntax/relation.js';
import { foldName, setting } from '../../settings/settings.js';
import { newId } from '../../syntax/ids.js';
import { sameType, typeSql } from '../../types/data-type.js';
import { loosened, subqueriesIn } from '../columns.js';
import type { Context } from '../context.js';
import { quoted } from '../namespace.js';
import { finishedPlan, type Resolved, resolvedFrom } from '../resolved.js';
import { aliased } from './alias.js';
import { castColumns } from './cast-columns.js';
import { combineSides, commonTypes } from './set-operation.js';

type WithResolver = (
  relation: WithRelation,
  context: Context,
  resolveBody: (body: Relation, context: Context) => Resolved,
) => Resolved;

export function withCommonTable(context: Context, name: string, read: () => Resolved): Context {
  const commonTables = new Map(context.commonTables).set(foldName(name, context.settings), read);
  return { ...context, commonTables };
}

export function referenceTo(id: number, output: readonly Column[]): LogicalPlan {
  const ordinals = output.map((_, ordinal) => ordinal);
  return { kind: 'reference', id, columns: output.map(copyOf), ordinals };
}

/** A table of WITH RECURSIVE. It may read itself only on the right of its outermost UNION ALL. */
export function resolveRecursive(
  table: CommonTable,
  outside: Context,
  resolveWith: WithResolver,
): Resolved {
  const resolve = (query: Relation, context: Context): Resolved => {
    if (query.kind === 'with') return resolveWith(query, context, resolve);
    const isUnion = query.kind === 'setOperation' && query.operator === 'union';
    // An inner WITH may define the name again.
    const isInSight = context.commonTables.get(foldName(table.name, context.settings)) === refuse;
    return isUnion && isInSight
      ? resolveUnion(table, query, context)
      : context.resolveRelation(query, context);
  };
  const refuse = (): never => {
    throw new SparkError(
      'INVALID_RECURSIVE_CTE',
      `${quoted(table.name)} can read itself only after UNION ALL, below a query that does not.`,
    );
  };
  return resolve(table.query, withCommonTable(outside, table.name, refuse));
}

function resolveUnion(table: CommonTable, union: SetOperationRelation, context: Context): Resolved {
  const { settings } = context;
  const anchor = aliased(context.resolveRelation(union.left, context), [], table.columnNames);
  // The step may give NULLs that the anchor does not.
  const columns = anchor.names.columns.map((column) => loosened(copyOf(column)));
  const id = newId();
  let readsItself = false;
  const stepContext = withCommonTable({ ...context, repeated: true }, table.name, () => {
    readsItself = true;
    return resolvedFrom(referenceTo(id, columns), [table.name]);
  });
  const step = context.resolveRelation(union.right, stepContext);
  if (!readsItself) return combineSides(union, anchor, step, context);

  if (!union.all) {
    throw new SparkError(
      'UNION_NOT_SUPPORTED_IN_RECURSIVE_CTE',
      'A recursive CTE needs UNION ALL, not UNION.',
    );
  }
  checkReferences(step.plan, id, true);
  const types = commonTypes('union', columns, step.names.columns, settings);
  const narrow = columns.findIndex(({ type }, index) => !sameType(type, types[index]));
  if (narrow >= 0) {
    throw new SparkError(
      'CANNOT_MERGE_INCOMPATIBLE_DATA_TYPE',
      `The first query of ${quoted(table.name)} fixes its types. Cast its column ` +
        `${quoted(columns[narrow].name)} to ${typeSql(types[narrow])}.`,
    );
  }
  return resolvedFrom({
    kind: 'recursion',
    id,
    anchor: finishedPlan(anchor),
    step: castColumns(finishedPlan(step), types, settings),
    columns,
    levelLimit: table.maxRecursionLevel ?? setting(settings, 'spark.sql.cteRecursionLevelLimit'),
    rowLimit: setting(settings, 'spark.sql.cteRecursionRowLimit'),
  });
}

/** A reference cannot stand under a node that needs all of its input at once. */
function checkReferences(plan: LogicalPlan, id: number, isAllowed: boolean): void {
  if (plan.kind === 'reference' && plan.id === id && !isAllowed) {
    throw new SparkError(
      'INVALID_RECURSIVE_REFERENCE.PLACE',
      'A CTE cannot read itself under an aggregate, a window or a sort, nor on the optional ' +
        'side of a join.',
    );
  }
  for (const input of inputsOf(plan)) {
    checkReferences(input, id, isAllowed && streamsThrough(plan, input));
  }
  for (const subquery of expressionsOf(plan).flatMap(subqueriesIn)) {
    checkReferences(subquery.plan, id, isAllowed);
  }
}

function streamsThrough(plan: LogicalPlan, input: LogicalPlan): boolean {
  if (plan.kind === 'aggregate') return plan.isDistinct === true;
  if (plan.kind !== 'join') return plan.kind !== 'window' && plan.kind !== 'sort';
  if (plan.type === 'inner' || plan.type === 'full') return plan.type === 'inner';
  return input === (plan.type === 'right' ? plan.right : plan.left);
}

/** A LIMIT that reaches a recursion with no sort or filter between them replaces its row limit. */
export function withoutRowLimit(plan: LogicalPlan): LogicalPlan {
  if (plan.kind === 'recursion') return { ...plan, rowLimit: Infinity };
  return plan.kind === 'project' || plan.kind === 'union' ? mapInputs(plan, withoutRowLimit) : plan;
}
