/** The terms that the parser would build for the same SQL. */
import { SparkError } from '../errors/spark-error.js';
import type { CallTerm, LiteralTerm, NameTerm, StarTerm, Term } from '../syntax/expression.js';
import { type DataType, DOUBLE } from '../types/data-type.js';
import { checkText } from './arguments.js';

/** One part of a column's name, bare or in backticks, with the dot that follows it. */
const NAME_PART = /(?:`((?:[^`]|``)*)`|([^.`]+))(?:\.(?!$)|$)/gy;

const DEEPEST_CHAIN = 16;

export function doubleTerm(value: number): LiteralTerm {
  return { kind: 'literal', value, type: DOUBLE };
}

/** A call of a built-in function, even where a user's function has its name. */
export function operatorTerm(name: string, operands: readonly Term[]): CallTerm {
  return { ...callTerm(name, operands), operator: true };
}

export function callTerm(name: string, operands: readonly Term[]): CallTerm {
  return { kind: 'call', name: [name], arguments: operands };
}

/** `a.and(b).and(c)` nests, as its column name shows, until further links join the last call. */
export function chainTerm(name: 'and' | 'or', left: Term, right: Term): CallTerm {
  const isLink = (term: Term): term is CallTerm =>
    term.kind === 'call' && term.operator === true && term.name[0] === name;
  let depth = 0;
  for (let link = left; isLink(link); link = link.arguments[0]) depth++;
  const earlier = depth >= DEEPEST_CHAIN && isLink(left) ? left.arguments : [left];
  return operatorTerm(name, [...earlier, right]);
}

/** Unlike in SQL, a column keeps its name or its alias through any number of casts. */
export function castTerm(operand: Term, type: DataType, isTry = false): Term {
  if (operand.kind === 'alias') {
    return { ...operand, operand: { kind: 'cast', operand: operand.operand, type, isTry } };
  }
  const cast: Term = { kind: 'cast', operand, type, isTry };
  let inner: Term = operand;
  while (inner.kind === 'cast') inner = inner.operand;
  if (inner === operand || inner.kind !== 'name') return cast;
  return { kind: 'alias', operand: cast, names: inner.parts.slice(-1), implied: true };
}

/** `a`, `t.a`, `*` or `t.*`. Unlike in SQL, only dots and backticks are special in the text. */
export function columnTerm(text: string): NameTerm | StarTerm {
  if (text === '*') return { kind: 'star', qualifier: [] };
  if (text.endsWith('.*')) return { kind: 'star', qualifier: nameParts(text.slice(0, -2)) };
  return { kind: 'name', parts: nameParts(text) };
}

export function nameParts(text: string): string[] {
  checkText("A column's name", text);
  const matches = [...text.matchAll(NAME_PART)];
  if (matches.map(([matched]) => matched).join('') !== text || text === '') {
    const message = `'${text}' is not a column name. Put backticks around a part that holds a dot, and double a backtick inside it.`;
    throw new SparkError('INVALID_ATTRIBUTE_NAME_SYNTAX', message);
  }
  return matches.map(([, quoted, bare]) => bare ?? quoted.replaceAll('``', '`'));
}
