/** The table that a statement changes, as a scan that also gives each row's file and position. */
import { SparkError } from '../../../errors/spark-error.js';
import { compileExpression } from '../../../functions/evaluate.js';
import { define, literal } from '../../../logical/build.js';
import type { Column, Expression } from '../../../logical/expression.js';
import {
  columnsIn,
  conjunctsOf,
  isDeterministic,
  someNode,
} from '../../../logical/expression-tree.js';
import type { LogicalPlan } from '../../../logical/logical.js';
import { transformPlanDeep } from '../../../logical/plan-tree.js';
import type { QualifiedName, Term } from '../../../syntax/expression.js';
import { type ReadSet, WHOLE_TABLE } from '../../../tables/delta/conflicts.js';
import {
  type Definition,
  definitionOf,
  storedDefinitionOf,
} from '../../../tables/delta/definition.js';
import type { ExistingTable, OpenTable } from '../../../tables/delta/open-table.js';
import type { TableDetails } from '../../../tables/delta/reader.js';
import { ROW_ACTIONS, type RowAction } from '../../../tables/delta/row-write.js';
import { partitionReader, ROW_IDS, snapshotOfFiles } from '../../../tables/delta/snapshot.js';
import { INT } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';
import { hasAggregate, requireBoolean } from '../../checks.js';
import { type Clause, type Context, resolveIn, scopeOver } from '../../context.js';
import { Namespace } from '../../namespace.js';
import { scanOf } from '../../relations/table.js';
import type { Resolved } from '../../resolved.js';
import { nullFor } from './convert.js';

export interface Target extends Resolved {
  readonly table: ExistingTable;
  readonly definition: Definition;
  readonly position: Column;
  readonly file: Column;
}

export function targetOf(table: ExistingTable, qualifier: QualifiedName): Target {
  const { state } = table;
  const plan = scanOf(snapshotOfFiles(table, state, state.files, ROW_IDS));
  const [position, file] = plan.columns.slice(-2);
  const names = Namespace.of(plan.columns.slice(0, -2), qualifier);
  return {
    table,
    definition: definitionOf(storedDefinitionOf(state)),
    plan,
    names,
    position,
    file,
  };
}

export function actionOf(action: RowAction): Expression {
  return literal(ROW_ACTIONS[action], INT);
}

export function resolveValue(
  term: Term,
  names: Namespace,
  context: Context,
  clause: Clause = 'WHERE',
): Expression {
  const value = resolveIn(term, scopeOver(names, clause, context));
  if (!hasAggregate(value)) return value;
  const message = 'An aggregate cannot stand here. Compute it in a subquery.';
  throw new SparkError('UNSUPPORTED_EXPR_FOR_OPERATOR', message, { span: term.span });
}

export function resolveCondition(
  term: Term,
  names: Namespace,
  context: Context,
  clause: Clause = 'WHERE',
): Expression {
  const condition = resolveValue(term, names, context, clause);
  requireBoolean(condition, clause);
  return condition;
}

export interface PartitionFilter {
  /** Whether a file's partition meets the parts of the condition that read nothing else. */
  readonly test: ReadSet;
  /** Whether those parts are all of it. */
  readonly isExact: boolean;
}

export function partitionFilter(
  condition: Expression,
  { table, definition, names }: Target,
): PartitionFilter {
  const ids = definition.partitionedBy.map(
    (name) => names.columns.find((it) => it.name === name)?.id,
  );
  const all = conjunctsOf(condition);
  const usable = all.filter(
    (part) =>
      isDeterministic(part) &&
      !someNode(part, ({ kind }) => kind === 'subquery' || kind === 'userCall') &&
      columnsIn([part]).every(({ id }) => ids.includes(id)),
  );
  const partitionOf = partitionReader(table.state, table.context);
  let values: readonly Value[] = [];
  const tests = usable.map((part) =>
    compileExpression(
      part,
      ({ id }) =>
        () =>
          values[ids.indexOf(id)],
    ),
  );
  return {
    test: (file) => ((values = partitionOf(file)), tests.every((test) => test() === true)),
    isExact: usable.length === all.length,
  };
}

/** A statement that also reads its table as a source, or in a subquery, depends on all of it. */
export function withOtherReads(
  own: ReadSet | undefined,
  plan: LogicalPlan,
  { root }: OpenTable,
): ReadSet | undefined {
  let reads = own;
  transformPlanDeep(plan, (node) => {
    const storage = node.kind === 'scan' ? node.table.storage : undefined;
    const details =
      storage?.kind === 'files' && storage.format === 'delta'
        ? (storage.details as TableDetails)
        : undefined;
    if (details?.root === root && !details.hasPositions) reads = WHOLE_TABLE;
    return node;
  });
  return reads;
}

/** The rows of `input`, which is the target or a filter on it, in the form that deletes them. */
export function deletedRows(
  input: LogicalPlan,
  { position, file }: Target,
  { schema }: Definition,
  identities = 0,
): LogicalPlan {
  const unused = [...schema.fields.map(nullFor), literal(null, INT)];
  const counted = Array.from({ length: identities }, () => literal(null, { kind: 'bigint' }));
  const values = [...unused, ...counted, position, file, actionOf('delete')];
  return { kind: 'project', input, definitions: values.map((value) => define('row', value)) };
}
