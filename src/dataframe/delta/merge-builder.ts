import type { MergeClause } from '../../syntax/row-change.js';
import { AwaitableDataFrame } from '../data-frame.js';
import type { ActionOptions } from '../results/actions.js';
import { type ColumnOrSql, conditionAndValues, type ValuesArguments } from './changes.js';
import { type GivenClause, type MergePlan, runMerge } from './merge-plan.js';

type Condition = ColumnOrSql | null;

/**
 * The clauses of a MERGE. A row takes the first of its kind whose condition it meets.
 * @example
 * await table.alias('t').merge(updates.alias('s'), 't.id = s.id')
 *   .whenMatchedUpdateAll().whenNotMatchedInsertAll().execute();
 */
export class DeltaMergeBuilder {
  readonly #plan: MergePlan;

  /** @internal */
  constructor(plan: MergePlan) {
    this.#plan = plan;
  }

  whenMatchedUpdate(...given: ValuesArguments): DeltaMergeBuilder {
    return this.#withValues('matched', 'update', given);
  }

  whenMatchedUpdateAll(condition?: Condition): DeltaMergeBuilder {
    return this.#with({ when: 'matched', action: 'update', condition });
  }

  whenMatchedDelete(condition?: Condition): DeltaMergeBuilder {
    return this.#with({ when: 'matched', action: 'delete', condition });
  }

  whenNotMatchedInsert(...given: ValuesArguments): DeltaMergeBuilder {
    return this.#withValues('notMatched', 'insert', given);
  }

  whenNotMatchedInsertAll(condition?: Condition): DeltaMergeBuilder {
    return this.#with({ when: 'notMatched', action: 'insert', condition });
  }

  whenNotMatchedBySourceUpdate(...given: ValuesArguments): DeltaMergeBuilder {
    return this.#withValues('notMatchedBySource', 'update', given);
  }

  whenNotMatchedBySourceDelete(condition?: Condition): DeltaMergeBuilder {
    return this.#with({ when: 'notMatchedBySource', action: 'delete', condition });
  }

  /** Lets the table gain the source's other columns. */
  withSchemaEvolution(): DeltaMergeBuilder {
    return new DeltaMergeBuilder({ ...this.#plan, evolvesSchema: true });
  }

  /** Gives one row, with the numbers of rows affected, updated, deleted and inserted. */
  execute(options?: ActionOptions): AwaitableDataFrame {
    return new AwaitableDataFrame(this.#plan.session, runMerge(this.#plan, options));
  }

  #withValues(when: MergeClause['when'], action: MergeClause['action'], given: ValuesArguments) {
    return this.#with({ when, action, ...conditionAndValues(given) });
  }

  #with(clause: GivenClause): DeltaMergeBuilder {
    return new DeltaMergeBuilder({ ...this.#plan, clauses: [...this.#plan.clauses, clause] });
  }
}
