/** Which ways of writing an expression Spark takes for one grouping key. */
import { compare } from '../../logical/build.js';
import type { Comparison, ComparisonOperator, Expression } from '../../logical/expression.js';
import { fingerprint, transformExpression } from '../../logical/expression-tree.js';
import { sameType } from '../../types/data-type.js';

type Operators = Readonly<Partial<Record<ComparisonOperator, ComparisonOperator>>>;

const COMMUTATIVE_CALLS = new Set(['add', 'multiply', '&', '|', '^', 'greatest', 'least']);
const MIRRORED: Operators = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };
const NEGATED: Operators = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' };

/** Equal for `a + (b + c)` and `(c + a) + b`, and for `a < b` and `NOT b <= a`. */
export function identityOf(expression: Expression): string {
  return fingerprint(transformExpression(expression, standardForm));
}

/** Equal for any two expressions of one identity, and cheap. */
export function familyOf({ kind }: Expression): string {
  return kind === 'not' ? 'comparison' : kind;
}

function standardForm(node: Expression): Expression {
  const [first, ...rest] = node.arguments;
  if (node.kind === 'comparison') return standardComparison(node);
  if (node.kind === 'in') return { ...node, arguments: [first, ...inFixedOrder(rest)] };
  if (node.kind === 'not' && first.kind === 'comparison') {
    const operator = NEGATED[first.operator];
    return operator ? { ...first, operator } : node;
  }
  const operation = commutativeOperationOf(node);
  if (!operation) return node;
  const operands = node.arguments.flatMap((operand) =>
    commutativeOperationOf(operand) === operation && sameType(operand.type, node.type)
      ? operand.arguments
      : [operand],
  );
  return { ...node, arguments: inFixedOrder(operands) };
}

function standardComparison({ operator, arguments: operands }: Comparison): Expression {
  const [left, right] = inFixedOrder(operands);
  const isSwapped = left !== operands[0];
  return compare(isSwapped ? (MIRRORED[operator] ?? operator) : operator, left, right);
}

function commutativeOperationOf(node: Expression): string | undefined {
  if (node.kind === 'call') return COMMUTATIVE_CALLS.has(node.name) ? node.name : undefined;
  return node.kind === 'and' || node.kind === 'or' ? node.kind : undefined;
}

function inFixedOrder(operands: readonly Expression[]): Expression[] {
  return operands
    .map((operand) => ({ operand, text: fingerprint(operand) }))
    .sort((a, b) => Number(a.text > b.text) - Number(a.text < b.text))
    .map(({ operand }) => operand);
}
