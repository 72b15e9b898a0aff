/** A `withColumn` that only adds columns, at a cost that hardly depends on how many there are. */
import { passThrough } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import {
  childrenOf,
  columnsIn,
  isDeterministic,
  someNode,
  transformExpression,
} from '../../logical/expression-tree.js';
import type { Definition, LogicalPlan } from '../../logical/logical.js';
import type { AliasTerm } from '../../syntax/expression.js';
import { type Context, newPending, scopeOver } from '../context.js';
import { Namespace } from '../namespace.js';
import { extended, type Resolved } from '../resolved.js';
import { beneathSelect } from '../select/beneath.js';
import type { Block } from '../select/block.js';
import { resolveSelectList } from '../select/select-list.js';
import { isPerRow } from './fuse.js';

/** A new column repeats the expressions of those that it reads, up to this size. */
const MOST_REPEATED_NODES = 64;

/** Gives `undefined` where the step does more than add columns computed from single rows. */
export function resolveAppended(
  terms: readonly AliasTerm[],
  input: Resolved,
  context: Context,
): Resolved | undefined {
  const { names } = input;
  const isNew = (term: AliasTerm) => names.named(term.names[0], context.settings).length === 0;
  const [term] = terms;
  if (terms.length !== 1 || !isNew(term) || !isPerRow(term, context)) return undefined;
  const scope = scopeOver(names, 'the select list', context, newPending());
  const { items } = resolveSelectList(terms, scope);
  const definitions = items.map(({ column, expression }) => ({ column, expression }));
  const added = items.map(({ column, qualifier, origin }) => ({ column, qualifier, origin }));
  const plan = merged(input.plan, definitions[0]) ?? extended(input.plan, definitions);
  const output = new Namespace(names.visible.concat(added), names.hidden);
  if (!input.beneath) return { plan, names: output };
  // Only a later sort or filter that reaches beneath needs the step as a whole select list.
  const block: Block = {
    generators: [],
    pending: scope.pending,
    get items() {
      return [
        ...[...names.visible, ...names.hidden].map(({ column }) => passThrough(column)),
        ...definitions,
      ];
    },
  };
  return { plan, names: output, beneath: beneathSelect(block, input, output, context) };
}

/** The projection with one more column, if what that reads is cheap to compute again. */
function merged(plan: LogicalPlan, { column, expression }: Definition): LogicalPlan | undefined {
  // A `try` would hide the errors of what it reads, and a lambda would repeat the work.
  const takesInputsAsGiven = someNode(
    expression,
    ({ kind }) => kind === 'try' || kind === 'lambda',
  );
  if (plan.kind !== 'project' || takesInputsAsGiven || !isDeterministic(expression))
    return undefined;
  const sources = new Map<number, Expression>();
  for (const { id } of columnsIn([expression])) {
    const source = plan.definitions.findLast((definition) => definition.column.id === id);
    if (!source || costOf(source.expression) > MOST_REPEATED_NODES) return undefined;
    sources.set(id, source.expression);
  }
  const inline = (node: Expression) => (node.kind === 'column' && sources.get(node.id)) || node;
  const definition = { column, expression: transformExpression(expression, inline) };
  return { ...plan, definitions: plan.definitions.concat(definition) };
}

function costOf(node: Expression): number {
  const isOnce =
    node.kind === 'call'
      ? !node.deterministic
      : ['userCall', 'subquery', 'lambda'].includes(node.kind);
  return isOnce ? Infinity : childrenOf(node).reduce((cost, child) => cost + costOf(child), 1);
}
