import type { LogicalPlan } from '../../plan/logical.js';
import { transformPlanDeep } from '../../plan/plan-tree.js';

export function filesReadBy(plan: LogicalPlan): string[] {
  const paths = new Set<string>();
  transformPlanDeep(plan, (node) => {
    if (node.kind === 'scan' && node.table.storage.kind === 'files') {
      for (const { path } of node.table.storage.files) paths.add(path);
    }
    return node;
  });
  return [...paths];
}
