import type { LogicalPlan } from '../logical/logical.js';
import { setting, type Settings } from '../settings/settings.js';
import type { Rule } from './rule.js';
import { checkConstants } from './rules/check-constants.js';
import { cutLongChains } from './rules/cut-long-chains.js';
import { decorrelate } from './rules/decorrelate.js';
import { dropDerivedKeys } from './rules/drop-derived-keys.js';
import { estimateReferences } from './rules/estimate-references.js';
import { exposeInputFiles } from './rules/expose-input-files.js';
import { filterShares } from './rules/filter-shares.js';
import { guardAsyncCalls } from './rules/guard-async-calls.js';
import { inferFilters } from './rules/infer-filters.js';
import { inlineShares } from './rules/inline-shares.js';
import { isolateBatchCalls } from './rules/isolate-batch-calls.js';
import { isolateStreamCalls } from './rules/isolate-stream-calls.js';
import { mergeProjections } from './rules/merge-projections.js';
import { orderJoins } from './rules/order-joins.js';
import { pruneColumns } from './rules/prune-columns.js';
import { pushFilters } from './rules/push-filters.js';
import { pushLimits } from './rules/push-limits.js';
import { removeSorts } from './rules/remove-sorts.js';
import { rollUpGroups } from './rules/roll-up-groups.js';
import { setOperationsToJoins } from './rules/set-operations-to-joins.js';
import { shareShiftedSums } from './rules/share-shifted-sums.js';
import { simplifyExpressions } from './rules/simplify-expressions.js';
import { splitDistinct } from './rules/split-distinct.js';
import { subqueriesToJoins } from './rules/subqueries-to-joins.js';
import { validatePlan } from './validate.js';
import { lowerCollations } from './collations/lower.js';

/** Applied once each, in this order. A rule is listed again where those between give it more work. */
export const RULES: readonly Rule[] = [
  cutLongChains,
  setOperationsToJoins,
  subqueriesToJoins,
  inlineShares,
  exposeInputFiles,
  simplifyExpressions,
  decorrelate,
  inlineShares,
  pushFilters,
  simplifyExpressions,
  inferFilters,
  filterShares,
  removeSorts,
  pruneColumns,
  estimateReferences,
  orderJoins,
  pushLimits,
  rollUpGroups,
  dropDerivedKeys,
  shareShiftedSums,
  splitDistinct,
  pruneColumns,
  checkConstants,
  mergeProjections,
  guardAsyncCalls,
  isolateBatchCalls,
  isolateStreamCalls,
  estimateReferences,
];

/** An equivalent plan with the same output, and no subquery, lateral join or set operation. */
export function optimize(plan: LogicalPlan, settings: Settings): LogicalPlan {
  const isEnabled = setting(settings, 'kindling.optimizer');
  const validates = setting(settings, 'kindling.validatePlans');
  if (validates) validatePlan(plan, plan, 'analysis');
  let current = lowerCollations(plan, settings);
  for (const rule of RULES) {
    if (!isEnabled && !rule.required) continue;
    current = rule.apply(current, settings);
    if (validates) validatePlan(current, plan, rule.name);
  }
  return current;
}
