import {
  and,
  caseWhen,
  coalesce,
  define,
  isNull,
  literal,
  not,
  nullOnError,
  TRUE,
} from '../../logical/build.js';
import type { Expression, UserCall } from '../../logical/expression.js';
import {
  conjunctsOf,
  mapChildren,
  someNode,
  transformExpression,
} from '../../logical/expression-tree.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, mapExpressions, outputOf, transformPlan } from '../../logical/plan-tree.js';
import { extend, select } from '../compose.js';
import type { Rule } from '../rule.js';

/**
 * `isolateStreamCalls` makes a call for every row, and an async function's may cost money. So each
 * gets a first argument that tells whether the row reaches it: in `coalesce(cached, model(text))`,
 * whether `cached` is NULL.
 */
export const guardAsyncCalls: Rule = {
  name: 'guard async calls',
  required: true,
  apply: (plan) => transformPlan(plan, guard),
};

function takesGuard(node: Expression): node is UserCall {
  return node.kind === 'userCall' && node.takesGuard === true;
}

export function hasAsyncCall(expression: Expression): boolean {
  return someNode(expression, takesGuard);
}

function guard(node: LogicalPlan): LogicalPlan {
  if (!expressionsOf(node).some(hasAsyncCall)) return node;
  if (!('input' in node)) {
    const always = (part: Expression) =>
      takesGuard(part) ? { ...part, arguments: [TRUE, ...part.arguments] } : part;
    return mapExpressions(node, (expression) => transformExpression(expression, always));
  }
  const guards = new Guards(node.input);
  // A filter's other tests are made first in any case.
  const changed =
    node.kind === 'filter'
      ? { ...node, condition: and(conjunctsOf(node.condition).map((test) => guards.visit(test))) }
      : (mapExpressions(node, (expression) => guards.visit(expression)) as typeof node);
  return select({ ...changed, input: guards.plan }, outputOf(node));
}

/** A node's input, which gains a column for each condition that a call depends on. */
class Guards {
  constructor(public plan: LogicalPlan) {}

  /** `reached` is true, and never NULL, in the rows for which the expression is evaluated. */
  visit(expression: Expression, reached: Expression = TRUE, isTried = false): Expression {
    if (expression.kind === 'lambda' || !hasAsyncCall(expression)) return expression;
    if (['case', 'coalesce', 'and', 'or'].includes(expression.kind)) {
      return this.#visitInTurn(expression, reached, isTried);
    }
    const tries = isTried || expression.kind === 'try';
    const visited = mapChildren(expression, (child) => this.visit(child, reached, tries));
    if (!takesGuard(visited)) return visited;
    const operands = visited.arguments.map((operand) => onlyWhere(reached, operand, isTried));
    return { ...visited, arguments: [reached, ...operands] };
  }

  /** For the forms in which one argument decides whether the next is evaluated. */
  #visitInTurn(form: Expression, reachedFirst: Expression, isTried: boolean): Expression {
    const lastCall = form.arguments.findLastIndex(hasAsyncCall);
    let reached = reachedFirst;
    let isChosen = reached;
    const operands = form.arguments.map((operand, at) => {
      if (at > lastCall) return operand;
      if (form.kind === 'case' && at % 2 === 1) return this.visit(operand, isChosen, isTried);
      const visited = this.visit(operand, reached, isTried);
      if (at === lastCall) return visited;
      // As a column it is evaluated once, and so `rand()` decides the same way twice.
      const definition = define('reached', onlyWhere(reached, visited, isTried));
      this.plan = extend(this.plan, [definition]);
      isChosen = isTrue(definition.column);
      reached = and([reached, goesOnAfter(form, definition.column)]);
      return definition.column;
    });
    return { ...form, arguments: operands };
  }
}

function isTrue(condition: Expression): Expression {
  return coalesce([condition, not(TRUE)]);
}

function goesOnAfter({ kind }: Expression, operand: Expression): Expression {
  if (kind === 'coalesce') return isNull(operand);
  return not(isTrue(kind === 'and' ? not(operand) : operand));
}

function onlyWhere(reached: Expression, operand: Expression, isTried: boolean): Expression {
  const safe = isTried ? nullOnError(operand) : operand;
  return reached === TRUE ? safe : caseWhen([[reached, safe]], literal(null, operand.type));
}
