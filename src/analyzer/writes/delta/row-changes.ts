/** UPDATE and DELETE: a filter on the table, whose rows say what becomes of them. */
import { SparkError } from '../../../errors/spark-error.js';
import { FALSE, TRUE } from '../../../logical/build.js';
import type { Expression } from '../../../logical/expression.js';
import { isDeterministic } from '../../../logical/expression-tree.js';
import type { LogicalPlan } from '../../../logical/logical.js';
import { sqlText } from '../../../logical/sql-text.js';
import type { Delete, Update } from '../../../syntax/row-change.js';
import { appendOnlyError } from '../../../tables/delta/commit.js';
import { storedDefinitionOf } from '../../../tables/delta/definition.js';
import { isEnabled } from '../../../tables/delta/properties.js';
import type { Context } from '../../context.js';
import { assignedRow, resolveAssignments } from './assignments.js';
import { type DeltaPlan, storedRows } from './stored-rows.js';
import { actionOf, deletedRows, partitionFilter, resolveCondition, type Target } from './target.js';

export function planDelete(
  { condition: term }: Pick<Delete, 'condition'>,
  target: Target,
  context: Context,
): DeltaPlan {
  const { table, definition } = target;
  if (isEnabled(definition.configuration, 'delta.appendOnly')) throw appendOnlyError(table.name);
  const condition = term ? resolveCondition(term, target.names, context) : TRUE;
  const { test, isExact } = partitionFilter(condition, target);
  const { files } = table.state;
  // Where the partitions decide, whole files go and none is read.
  const input = deletedRows(filter(target, isExact ? FALSE : condition), target, definition);
  return {
    input,
    write: {
      table,
      definition: storedDefinitionOf(table.state),
      operation: { name: 'DELETE', parameters: { predicate: [sqlText(condition)] } },
      checks: [],
      identities: [],
      scanned: files,
      removes: isExact ? files.filter(test) : [],
      reads: test,
    },
  };
}

export function planUpdate(command: Update, target: Target, context: Context): DeltaPlan {
  const { table, definition, names, position, file } = target;
  if (isEnabled(definition.configuration, 'delta.appendOnly')) throw appendOnlyError(table.name);
  const condition = command.condition ? resolveCondition(command.condition, names, context) : TRUE;
  if (!isDeterministic(condition)) {
    const message = `The condition of UPDATE must be deterministic, and ${sqlText(condition)} is not.`;
    throw new SparkError('INVALID_NON_DETERMINISTIC_EXPRESSIONS', message, {
      span: condition.span,
    });
  }
  const assigned = resolveAssignments(command.assignments, target, names, context);
  const how = { context: context.environment, fields: 'name' } as const;
  const row = assignedRow(assigned, definition.schema.fields, names.columns, how, context);
  const { input, ...checked } = storedRows(
    {
      input: filter(target, condition),
      values: row.map(({ value }) => value),
      omitted: row.map(({ isOmitted }) => (isOmitted ? TRUE : FALSE)),
      trailing: [position, file, actionOf('update')],
    },
    definition,
    context,
  );
  return {
    input,
    write: {
      ...checked,
      table,
      definition: storedDefinitionOf(table.state),
      operation: {
        name: 'UPDATE',
        parameters: { predicate: command.condition ? [sqlText(condition)] : [] },
      },
      scanned: table.state.files,
      reads: partitionFilter(condition, target).test,
    },
  };
}

function filter({ plan }: Target, condition: Expression): LogicalPlan {
  return condition === TRUE ? plan : { kind: 'filter', input: plan, condition };
}
