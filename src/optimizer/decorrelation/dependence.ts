import { freeColumnsOf } from '../../logical/free-columns.js';
import type { LogicalPlan } from '../../logical/logical.js';
import type { ColumnIds } from '../columns.js';

/** Whether the plan reads any of these columns of an enclosing query. */
export function dependsOn(plan: LogicalPlan, outer: ColumnIds): boolean {
  return freeColumnsOf(plan).some(({ id }) => outer.has(id));
}
