import {
  and,
  caseWhen,
  coalesce,
  copyOf,
  define,
  isNull,
  literal,
  newColumn,
  not,
  nullOnError,
  TRUE,
} from '../../logical/build.js';
import type { Expression, UserCall } from '../../logical/expression.js';
import { conjunctsOf, mapChildren, someNode } from '../../logical/expression-tree.js';
import type { Join, LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, mapExpressions, outputOf, transformPlan } from '../../logical/plan-tree.js';
import { renumber } from '../../logical/renumber.js';
import type { AwaitedBody } from '../../syntax/user-function.js';
import { awaitingMapper } from '../awaiting-mapper.js';
import { distinctOutputOf, outputIdsOf, pairUp, readsOnly, substituteColumns } from '../columns.js';
import { extend, filter, projection, select } from '../compose.js';
import type { Rule } from '../rule.js';

/**
 * Expressions are evaluated synchronously, so each call of an async function becomes a step under
 * its node that adds the results as a column. A call may cost money, so it is made only for the rows
 * that reach it: in `coalesce(cached, model(text))`, those with no `cached`.
 */
export const awaitUserCalls: Rule = {
  name: 'await user calls',
  required: true,
  apply: (plan) => transformPlan(plan, extract),
};

function isAwaited(node: Expression): node is UserCall & { readonly awaited: AwaitedBody } {
  return node.kind === 'userCall' && node.awaited !== undefined;
}

function hasAwaited(expression: Expression): boolean {
  return someNode(expression, isAwaited);
}

function extract(node: LogicalPlan): LogicalPlan {
  if (!expressionsOf(node).some(hasAwaited)) return node;
  if (node.kind === 'join') return extractFromJoin(node);
  if (!('input' in node)) return node;
  const steps = new Steps(node.input);
  const changed = mapExpressions(node, (expression) => steps.visit(expression)) as typeof node;
  return select({ ...changed, input: steps.plan }, outputOf(node));
}

/** A call that reads one side is made for that side's rows, and any other for the joined pairs. */
function extractFromJoin(join: Join): LogicalPlan {
  const sides = [join.left, join.right].map((side) => ({
    ids: outputIdsOf(side),
    steps: new Steps(side),
  }));
  const visit = (expression: Expression): Expression => {
    if (expression.kind === 'lambda' || !hasAwaited(expression)) return expression;
    const side = sides.find(({ ids }) => readsOnly(expression, ids));
    return side ? side.steps.visit(expression) : mapChildren(expression, visit);
  };
  const visited = mapExpressions(join, visit) as Join;
  const joined = { ...visited, left: sides[0].steps.plan, right: sides[1].steps.plan };
  if (join.type !== 'inner') return select(joined, outputOf(join));
  const conjuncts = conjunctsOf(joined.condition);
  const rest = conjuncts.filter((conjunct) => !hasAwaited(conjunct));
  const pairs = { ...joined, condition: rest.length > 0 ? and(rest) : TRUE };
  const late = conjuncts.filter(hasAwaited);
  return select(late.length > 0 ? extract(filter(pairs, late)) : pairs, outputOf(join));
}

/** The steps that compute what a node's expressions wait for. */
class Steps {
  constructor(public plan: LogicalPlan) {}

  /** `reached` is true, and never NULL, in the rows for which the expression is evaluated. */
  visit(expression: Expression, reached: Expression = TRUE, isTried = false): Expression {
    if (expression.kind === 'lambda' || !hasAwaited(expression)) return expression;
    if (['case', 'coalesce', 'and', 'or'].includes(expression.kind)) {
      return this.#visitInTurn(expression, reached, isTried);
    }
    const tries = isTried || expression.kind === 'try';
    const visited = mapChildren(expression, (child) => this.visit(child, reached, tries));
    if (!isAwaited(visited)) return visited;
    const operands = visited.arguments.map((operand) => onlyWhere(reached, operand, isTried));
    return this.#call(visited, [reached, ...operands]);
  }

  /** For the forms in which one argument decides whether the next is evaluated. */
  #visitInTurn(form: Expression, reachedFirst: Expression, isTried: boolean): Expression {
    const lastAwaited = form.arguments.findLastIndex(hasAwaited);
    let reached = reachedFirst;
    let isChosen = reached;
    const operands = form.arguments.map((operand, at) => {
      if (at > lastAwaited) return operand;
      if (form.kind === 'case' && at % 2 === 1) return this.visit(operand, isChosen, isTried);
      const visited = this.visit(operand, reached, isTried);
      if (at === lastAwaited) return visited;
      // As a column it is evaluated once, and so `rand()` decides the same way twice.
      const definition = define('reached', onlyWhere(reached, visited, isTried));
      this.plan = extend(this.plan, [definition]);
      isChosen = isTrue(definition.column);
      reached = and([reached, goesOnAfter(form, definition.column)]);
      return definition.column;
    });
    return { ...form, arguments: operands };
  }

  /** The step gives all columns anew, and the nodes above know them by their ids. So the input takes new ones. */
  #call(
    call: UserCall & { readonly awaited: AwaitedBody },
    operands: readonly Expression[],
  ): Expression {
    const columns = distinctOutputOf(this.plan);
    const { plan: input, mapping } = renumber(this.plan);
    const copies = columns.map(copyOf);
    const result = newColumn(call.name, call.type, true);
    const mapped: LogicalPlan = {
      kind: 'mapBatches',
      name: call.name,
      input,
      arguments: [...columns, ...operands].map((each) => substituteColumns(each, mapping)),
      groupBy: [],
      columns: [...copies, result],
      apply: awaitingMapper(call.awaited, call.type, columns.length),
    };
    this.plan = projection(mapped, pairUp([...columns, result], [...copies, result]));
    return result;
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
