import type { Expression } from '../../../logical/expression.js';
import { valueAt } from '../../../vector/access.js';
import type { Batch } from '../../../vector/batch.js';
import type { BoundFilterOperator } from '../../plan.js';
import { notBeyond } from '../sinks/sort.js';

/** What a row must meet to be among the first, whose keys the build side has in order. */
export function boundCondition(
  { input, key, count }: BoundFilterOperator,
  build: Batch,
): Expression | undefined {
  if (build.rowCount < count) return undefined;
  return notBeyond(input[key.position], key, valueAt(build.columns[0], count - 1));
}
