import type { Assignments, ColumnOrSql } from './delta/changes.js';
import { type GivenClause, type MergePlan, runMerge } from './delta/merge-plan.js';
import type { ActionOptions } from './results/actions.js';

export interface WhenMatched extends WhenNotMatchedBySource {
  updateAll(): MergeIntoWriter;
}

export interface WhenNotMatched {
  insertAll(): MergeIntoWriter;
  insert(values: Assignments): MergeIntoWriter;
}

export interface WhenNotMatchedBySource {
  update(values: Assignments): MergeIntoWriter;
  delete(): MergeIntoWriter;
}

/**
 * Merges a DataFrame into a Delta table, whose columns go by the table's name.
 * @example
 * await updates.alias('s').mergeInto('people', expr('people.id = s.id'))
 *   .whenMatched().updateAll().whenNotMatched().insertAll().merge();
 */
export class MergeIntoWriter {
  #plan: MergePlan;

  /** @internal */
  constructor(plan: MergePlan) {
    this.#plan = plan;
  }

  whenMatched(condition?: ColumnOrSql): WhenMatched {
    const clause = { when: 'matched', condition } as const;
    return {
      ...this.#changing(clause),
      updateAll: () => this.#add({ ...clause, action: 'update' }),
    };
  }

  whenNotMatched(condition?: ColumnOrSql): WhenNotMatched {
    const clause = { when: 'notMatched', condition, action: 'insert' } as const;
    return {
      insertAll: () => this.#add(clause),
      insert: (values) => this.#add({ ...clause, values: values ?? {} }),
    };
  }

  whenNotMatchedBySource(condition?: ColumnOrSql): WhenNotMatchedBySource {
    return this.#changing({ when: 'notMatchedBySource', condition });
  }

  /** Lets the table gain the source's other columns. */
  withSchemaEvolution(): this {
    this.#plan = { ...this.#plan, evolvesSchema: true };
    return this;
  }

  async merge(options?: ActionOptions): Promise<void> {
    await runMerge(this.#plan, options).watch();
  }

  #changing(clause: Omit<GivenClause, 'action'>): WhenNotMatchedBySource {
    return {
      update: (values) => this.#add({ ...clause, action: 'update', values: values ?? {} }),
      delete: () => this.#add({ ...clause, action: 'delete' }),
    };
  }

  #add(clause: GivenClause): this {
    this.#plan = { ...this.#plan, clauses: [...this.#plan.clauses, clause] };
    return this;
  }
}
