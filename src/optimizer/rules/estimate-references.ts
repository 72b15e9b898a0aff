import type { LogicalPlan, Reference } from '../../logical/logical.js';
import { mapInputs, outputOf } from '../../logical/plan-tree.js';
import { estimateRowCount, profileOver } from '../estimate.js';
import type { Rule } from '../rule.js';

/** Tells each reference what to expect of the rows that it reads. */
export const estimateReferences: Rule = {
  name: 'estimate references',
  required: true,
  apply: (plan) => visit(plan, new Map()),
};

function visit(node: LogicalPlan, sources: Map<number, LogicalPlan>): LogicalPlan {
  switch (node.kind) {
    case 'share': {
      const definition = visit(node.definition, sources);
      return { ...node, definition, input: visit(node.input, sources.set(node.id, definition)) };
    }
    case 'recursion': {
      // The first round stands for them all.
      const anchor = visit(node.anchor, sources);
      return { ...node, anchor, step: visit(node.step, sources.set(node.id, anchor)) };
    }
    case 'reference': {
      const source = sources.get(node.id);
      return source ? estimated(node, source) : node;
    }
    default:
      return mapInputs(node, visit, sources);
  }
}

function estimated(reference: Reference, source: LogicalPlan): Reference {
  const output = outputOf(source);
  const profiles = new Map(
    reference.columns.map(({ id }, at) => [
      id,
      profileOver([source], output[reference.ordinals[at]]),
    ]),
  );
  return { ...reference, estimate: { rowCount: estimateRowCount(source), profiles } };
}
