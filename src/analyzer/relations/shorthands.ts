/** What GROUP BY and ORDER BY can say in place of an expression. */
import { located } from '../../errors/spark-error.js';
import type { Term } from '../../syntax/expression.js';
import type { Scope } from '../context.js';

/** The position, counted from one, that an integer literal stands for. */
export function ordinalOf(term: Term): number | undefined {
  const isInteger = term.kind === 'literal' && term.type.kind === 'int';
  return isInteger && typeof term.value === 'number' ? term.value : undefined;
}

/** Whether the list is just the word ALL, and no column has that name. */
export function isWordAll(terms: readonly Term[], scope: Scope): boolean {
  const [term] = terms;
  if (terms.length !== 1 || term.kind !== 'name' || term.parts.length !== 1) return false;
  return (
    term.parts[0].toLowerCase() === 'all' &&
    !located(term.span, () => scope.find(term.parts, false))
  );
}
