import { checkClauses } from '../../parser/rules/commands/row-changes.js';
import { parseQualifiedName } from '../../parser/parse.js';
import { frameOf, type Session } from '../../session/session.js';
import type { CommandStep, Step } from '../../session/statement-order.js';
import type { Relation } from '../../syntax/relation.js';
import type { MergeClause } from '../../syntax/row-change.js';
import type { ActionOptions } from '../results/actions.js';
import {
  type Assignments,
  assignmentsOf,
  changeRows,
  type ColumnOrSql,
  termOf,
} from './changes.js';

/** @internal */
export interface GivenClause extends Pick<MergeClause, 'when' | 'action'> {
  readonly condition?: ColumnOrSql | null;
  /** None for all columns. */
  readonly values?: Assignments;
}

/**
 * A MERGE, as either of its two builders has gathered it.
 * @internal
 */
export interface MergePlan {
  /** As SQL writes it. */
  readonly table: string;
  readonly alias?: string;
  readonly session: Session;
  readonly source: Step<Relation>;
  readonly condition: ColumnOrSql;
  readonly clauses: readonly GivenClause[];
  readonly evolvesSchema: boolean;
}

/** @internal */
export function runMerge(plan: MergePlan, options?: ActionOptions): CommandStep<Relation> {
  const { source, alias, evolvesSchema } = plan;
  return changeRows(
    plan.session,
    async (settings) => {
      const clauses = plan.clauses.map(({ when, action, condition, values }) => ({
        when,
        action,
        condition: condition == null ? undefined : termOf(condition, settings),
        assignments: values && assignmentsOf(values, settings),
      }));
      checkClauses(clauses);
      const target = { table: parseQualifiedName(plan.table, settings), alias };
      const condition = termOf(plan.condition, settings);
      return {
        kind: 'merge',
        ...target,
        source: await frameOf(source),
        condition,
        clauses,
        evolvesSchema,
      };
    },
    options,
  );
}
