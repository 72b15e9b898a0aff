import { describePlan } from './explain.js';
import type { LogicalPlan } from './logical.js';
import type { Change, Table } from './table.js';

/** Changes a table by the rows of its input. It gives no rows, so it stands only at a plan's top. */
export interface Write {
  readonly kind: 'write';
  readonly table: Table;
  readonly change: Change;
  readonly input: LogicalPlan;
}

/** What a statement runs. */
export type StatementPlan = LogicalPlan | Write;

export function queryOf(plan: StatementPlan): LogicalPlan {
  return plan.kind === 'write' ? plan.input : plan;
}

export function withQuery(plan: StatementPlan, input: LogicalPlan): StatementPlan {
  return plan.kind === 'write' ? { ...plan, input } : input;
}

export function describeStatementPlan(plan: StatementPlan): string {
  if (plan.kind !== 'write') return describePlan(plan);
  return `${describeWrite(plan)}\n+- ${describePlan(plan.input).replaceAll('\n', '\n   ')}`;
}

export function describeWrite({ table, change }: Pick<Write, 'table' | 'change'>): string {
  const { mode, partitions, partitionedBy } = change;
  const by = partitionedBy.length > 0 ? ` by [${partitionedBy.join(', ')}]` : '';
  const which =
    partitions === 'written' ? 'written' : `given [${[...(partitions?.keys() ?? [])].join(', ')}]`;
  return `Write ${table.name}${by}, ${change.operation ?? mode}${partitions ? ` the partitions ${which}` : ''}`;
}
