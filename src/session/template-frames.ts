import type { Term } from '../syntax/expression.js';
import type { Relation } from '../syntax/relation.js';
import type { Statement } from '../syntax/statement.js';

/** The statement of a tagged template, with its DataFrames' trees in the place of their names. */
export function withFrames(statement: Statement, trees: ReadonlyMap<string, Relation>): Statement {
  return substitute(statement, trees) as Statement;
}

/** Syntax is plain data, so this reaches a table's name wherever the grammar lets one stand. */
function substitute(part: unknown, trees: ReadonlyMap<string, Relation>): unknown {
  if (Array.isArray(part)) return part.map((item) => substitute(item, trees));
  if (part == null || Object.getPrototypeOf(part) !== Object.prototype) return part;
  const node = part as Relation | Term;
  if (node.kind === 'named' && node.name.length === 1) {
    const input = trees.get(node.name[0]);
    if (input) return { kind: 'alias', input, name: node.name[0], span: node.span };
  }
  return Object.fromEntries(
    Object.entries(node).map(([key, inner]) => [key, substitute(inner, trees)]),
  );
}
