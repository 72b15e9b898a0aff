import { anyNullable, coalesce, FALSE, newColumn, TRUE } from '../../logical/build.js';
import type { Expression, Subquery } from '../../logical/expression.js';
import { isConstant, mapChildren, transformExpression } from '../../logical/expression-tree.js';
import { freeColumnsOf } from '../../logical/free-columns.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import { BOOLEAN } from '../../types/data-type.js';
import { join, lateralJoin, ONE_ROW } from '../compose.js';
import { hasExactlyOneRow } from '../properties.js';
import { foldConstant, isLiteral } from '../simplification/constants.js';

/** Whether a NULL could leave an IN subquery neither true nor false. */
export function mayBeUnknown({ mode, arguments: tested, plan }: Subquery): boolean {
  return mode === 'in' && (anyNullable(tested) || anyNullable(outputOf(plan)));
}

/** A plan that gains a column, by a lateral join, for each subquery that is asked of it. */
export class SubquerySource {
  /** A rewrite such as BETWEEN uses one subquery node twice, and it must run once. */
  readonly #supplied = new Map<Subquery, Expression>();

  constructor(
    public plan: LogicalPlan,
    private readonly planOf: (subquery: Subquery) => LogicalPlan,
    /** Picks the IN subqueries that follow the standard, and so may give NULL. */
    private readonly isThreeValued: (subquery: Subquery) => boolean = () => false,
  ) {}

  /** The expression with columns in place of the subqueries that `accepts` picks. */
  supply(
    expression: Expression,
    accepts: (subquery: Subquery) => boolean = () => true,
  ): Expression {
    const visit = (original: Expression, isNegated: boolean): Expression => {
      const node = mapChildren(original, (child) =>
        visit(child, negatesOperands(original, isNegated)),
      );
      if (node.kind !== 'subquery' || !accepts(node)) return node;
      const value = this.#supplied.get(node) ?? this.#attach(node);
      this.#supplied.set(node, value);
      // Unlike the standard, Spark makes both `a IN (…)` and `a NOT IN (…)` false where they
      // would be unknown, also in a select list. Only a constant NULL for `a` gives NULL.
      const isTwoValued = mayBeUnknown(node) && !testsNull(node) && !this.isThreeValued(node);
      return isTwoValued ? coalesce([value, isNegated ? TRUE : FALSE]) : value;
    };
    return visit(expression, false);
  }

  #attach(subquery: Subquery): Expression {
    const right = this.planOf(subquery);
    const output = outputOf(right);
    if (subquery.mode === 'scalar') {
      const always = hasExactlyOneRow(right);
      // An uncorrelated one is made one row by itself, so that join ordering is free to place it.
      const isApart = !always && freeColumnsOf(right).length === 0;
      const source = isApart ? join('single', ONE_ROW, right) : right;
      this.plan = lateralJoin(always || isApart ? 'inner' : 'single', this.plan, source);
      return always ? output[0] : { ...output[0], nullable: true };
    }
    const equalities = subquery.arguments.map((left, at) => ({ left, right: output[at] }));
    const column = newColumn(subquery.mode, BOOLEAN, mayBeUnknown(subquery));
    this.plan = { ...lateralJoin('mark', this.plan, right), mark: { column, equalities } };
    return column;
  }
}

/** Whether a NOT lands directly on the node's operands, once NOTs are pushed inward. */
function negatesOperands(node: Expression, isNegated: boolean): boolean {
  if (node.kind === 'not') return !isNegated;
  if (node.kind === 'and' || node.kind === 'or') return isNegated;
  if (node.kind !== 'comparison' || node.operator !== '=') return false;
  if (node.arguments.some((operand) => isLiteral(operand, false))) return !isNegated;
  return isNegated && node.arguments.some((operand) => isLiteral(operand, true));
}

function testsNull({ arguments: [first, ...others] }: Subquery): boolean {
  return (
    others.length === 0 &&
    isConstant(first) &&
    isLiteral(transformExpression(first, foldConstant), null)
  );
}
