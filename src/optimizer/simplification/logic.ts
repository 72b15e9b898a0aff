/** Simplifications that hold in three-valued logic. Each takes a node whose arguments are done. */
import {
  and,
  caseWhen,
  coalesce,
  compare,
  FALSE,
  literal,
  not,
  or,
  TRUE,
} from '../../logical/build.js';
import type { Comparison, ComparisonOperator, Expression } from '../../logical/expression.js';
import { conjunctsOf, fingerprint, isDeterministic } from '../../logical/expression-tree.js';
import { mayRaise } from '../properties.js';
import { isLiteral } from './constants.js';

type Operators = Readonly<Partial<Record<ComparisonOperator, ComparisonOperator>>>;

const NEGATED: Operators = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' };
const MIRRORED: Operators = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

export function simplifyLogic(node: Expression): Expression {
  const [first] = node.arguments;
  switch (node.kind) {
    case 'and':
      return connect('and', node.arguments);
    case 'or':
      return factorDisjunction(connect('or', node.arguments));
    case 'not':
      return negate(first);
    case 'isNull':
      return first.kind === 'column' && !first.nullable ? FALSE : node;
    case 'comparison':
      return normalizeComparison(node);
    case 'case':
      return dropSettledBranches(node);
    case 'coalesce':
      return dropSettledOperands(node);
    default:
      return node;
  }
}

function connect(kind: 'and' | 'or', operands: readonly Expression[]): Expression {
  const decisive = kind === 'or';
  const flat = operands.flatMap((operand) =>
    operand.kind === kind ? operand.arguments : [operand],
  );
  if (flat.some((operand) => isLiteral(operand, decisive))) return decisive ? TRUE : FALSE;
  const kept = flat.filter((operand) => !isLiteral(operand, !decisive));
  return decisive ? or(kept) : and(kept);
}

function negate(operand: Expression): Expression {
  const operands = operand.arguments;
  if (operand.kind === 'not') return operands[0];
  if (operand.kind === 'or') return connect('and', operands.map(negate));
  if (operand.kind === 'and') return connect('or', operands.map(negate));
  const operator = operand.kind === 'comparison' && NEGATED[operand.operator];
  return operator ? compare(operator, operands[0], operands[1]) : not(operand);
}

/** `(a AND b) OR (a AND c)` is `a AND (b OR c)`, and `a` may be a join key. */
function factorDisjunction(node: Expression): Expression {
  if (node.kind !== 'or' || !node.arguments.some(({ kind }) => kind === 'and')) return node;
  const branches = node.arguments.map(
    (branch) => new Map(conjunctsOf(branch).map((conjunct) => [fingerprint(conjunct), conjunct])),
  );
  if (!isDeterministic(node)) return node;
  // A conjunct that can fail must stay behind those that guard it, unless it leads every branch.
  const isCommon = ([key, conjunct]: [string, Expression]): boolean =>
    branches.every((branch) =>
      mayRaise(conjunct) ? branch.keys().next().value === key : branch.has(key),
    );
  const common = new Map([...branches[0]].filter(isCommon));
  if (common.size === 0) return node;
  const remainders = branches.map((branch) =>
    and([...branch].filter(([key]) => !common.has(key)).map(([, conjunct]) => conjunct)),
  );
  return connect('and', [...common.values(), connect('or', remainders)]);
}

/** Puts a constant on the right, which is the one form that later rules look for. */
function normalizeComparison(node: Comparison): Expression {
  const [left, right] = node.arguments;
  if (left.kind !== 'literal' || right.kind === 'literal') return node;
  return compare(MIRRORED[node.operator] ?? node.operator, right, left);
}

function dropSettledBranches(node: Expression): Expression {
  const operands = node.arguments;
  const branches: [Expression, Expression][] = [];
  let otherwise = operands[operands.length - 1];
  for (let at = 0; at + 1 < operands.length; at += 2) {
    if (isLiteral(operands[at], true)) {
      otherwise = operands[at + 1];
      break;
    }
    if (operands[at].kind !== 'literal') branches.push([operands[at], operands[at + 1]]);
  }
  if (branches.length * 2 + 1 === operands.length) return node;
  return branches.length === 0 ? otherwise : caseWhen(branches, otherwise, node.type);
}

function dropSettledOperands(node: Expression): Expression {
  const present = node.arguments.filter((operand) => !isLiteral(operand, null));
  const last = present.findIndex(({ kind }) => kind === 'literal');
  const reached = last < 0 ? present : present.slice(0, last + 1);
  if (reached.length <= 1) return reached[0] ?? literal(null, node.type);
  return reached.length === node.arguments.length ? node : coalesce(reached, node.type);
}
