import type { LogicalPlan, Reference } from '../../logical/logical.js';
import { inputsOf } from '../../logical/plan-tree.js';

const definitions = new WeakMap<Reference, LogicalPlan>();

/** Notes what each reference reads, so that a part of the plan can be estimated on its own. */
export function linkReferences(plan: LogicalPlan, sources = new Map<number, LogicalPlan>()): void {
  if (plan.kind === 'share') sources.set(plan.id, plan.definition);
  // The first round of a recursion stands for them all.
  if (plan.kind === 'recursion') sources.set(plan.id, plan.anchor);
  if (plan.kind === 'reference') {
    const source = sources.get(plan.id);
    if (source) definitions.set(plan, source);
  }
  for (const input of inputsOf(plan)) linkReferences(input, sources);
}

export function definitionOf(reference: Reference): LogicalPlan | undefined {
  return definitions.get(reference);
}
