/** Shorthands for the nodes that several rules build. */

import type { Span } from '../errors/span.js';
import { SparkError } from '../errors/spark-error.js';
import type { CallTerm, LiteralTerm, Syntax, Term } from '../syntax/expression.js';
import { type DataType, STRING } from '../types/data-type.js';
import type { Value } from '../types/value.js';

export function operator(name: string, operands: readonly Term[], span?: Span): CallTerm {
  return { kind: 'call', name: [name], arguments: operands, operator: true, span };
}

export function negatedIf(negated: boolean, term: Term): Term {
  return negated ? operator('not', [term], term.span) : term;
}

/** One call for a whole chain of ANDs or ORs, which keeps a long chain shallow. */
export function chain(name: 'and' | 'or', operands: readonly Term[], span?: Span): Term {
  return operands.length === 1 ? operands[0] : operator(name, operands, span);
}

export function literalTerm(value: Value, type: DataType, span?: Span): LiteralTerm {
  return { kind: 'literal', value, type, span };
}

export function stringLiteral(text: string, span?: Span): LiteralTerm {
  return literalTerm(text, STRING, span);
}

/** The values of `(a, b)` or `struct(a, b)`. Any other term is a row of one value. */
export function rowValues(term: Term): readonly Term[] {
  const isRow = term.kind === 'call' && term.name.join('.').toLowerCase() === 'struct';
  if (!isRow) return [term];
  return term.arguments.map((value) => (value.kind === 'alias' ? value.operand : value));
}

export function spanning(first: Syntax, last: Syntax): Span | undefined {
  return first.span && last.span && { ...first.span, end: last.span.end };
}

export function spannedText({ sql, start, end }: Span): string {
  return sql.slice(start, end);
}

/** The first item whose key an earlier one has too. */
export function repeatedIn<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
): Item | undefined {
  const seen = new Set<string>();
  return items.find((item) => seen.size === seen.add(keyOf(item)).size);
}

/** For text that fits the grammar, and that Spark rejects under no stable condition. */
export function invalidQuery(message: string, span?: Span): SparkError {
  return new SparkError('INVALID_QUERY', message, { span });
}
