/** `a + b + c + …` is a tree as deep as it is long, so it is resolved in a loop. */
import { OPERATORS_PER_LEVEL } from '../../errors/limits.js';
import { declarationOf } from '../../functions/registry.js';
import { resolveCall } from '../../functions/resolve.js';
import type { Expression } from '../../logical/expression.js';
import type { CallTerm, Term } from '../../syntax/expression.js';
import { resolveIn, type Scope } from '../context.js';
import { deeper } from '../depth.js';

const CHAINING = new Set(['+', '-', '*', '/', '%', 'div', 'concat', '&', '|', '^', 'and', 'or']);

export function isLink(term: Term): boolean {
  return (
    term.kind === 'call' &&
    term.operator === true &&
    CHAINING.has(term.name[0]) &&
    term.arguments.length === 2 &&
    !term.over &&
    term.arguments.every(({ kind }) => kind !== 'star' && kind !== 'lambda')
  );
}

export function resolveChain(last: CallTerm, scope: Scope): Expression {
  const links: CallTerm[] = [];
  let first: Term = last;
  for (; first.kind === 'call' && isLink(first); first = first.arguments[0]) links.push(first);
  const resolveAt = (depth: number, term: Term): Expression =>
    deeper(Math.floor(depth / OPERATORS_PER_LEVEL), () => resolveIn(term, scope));

  let left = resolveAt(links.length, first);
  for (let depth = links.length - 1; depth >= 0; depth--) {
    const { name, arguments: operands, span } = links[depth];
    const request = { name: name[0], arguments: [left, resolveAt(depth, operands[1])], span };
    left = resolveCall(declarationOf(name[0]), request, scope.context.environment);
  }
  return left;
}
