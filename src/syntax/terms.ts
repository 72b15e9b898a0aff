/** Walks over syntax. It is plain data, so these reach a term wherever the grammar lets one stand. */
import type { Term } from './expression.js';
import type { Relation } from './relation.js';

/** A term or a relation, or else a list or a clause, which has none of their kinds. */
export type SyntaxNode = Term | Relation;

const LEAVES = new Set<string>(['literal', 'name', 'local', 'read']);
const NOT_SYNTAX = new Set(['span', 'type', 'schema', 'metadata', 'binding', 'user']);

/** The nodes right inside one. */
export function partsOf(node: SyntaxNode): SyntaxNode[] {
  if (Array.isArray(node)) return node.filter(isNode);
  if (node instanceof Map) return [...node.values()].filter(isNode);
  if (LEAVES.has(node.kind)) return [];
  const parts: SyntaxNode[] = [];
  for (const key in node) {
    const part: unknown = node[key as keyof SyntaxNode];
    if (isNode(part) && !NOT_SYNTAX.has(key)) parts.push(part);
  }
  return parts;
}

function isNode(part: unknown): part is SyntaxNode {
  return typeof part === 'object' && part !== null;
}

/** Every node of some syntax, once, however often it is used and however deep it lies. */
export function syntaxNodesIn(syntax: object): SyntaxNode[] {
  const found = new Set([syntax as SyntaxNode]);
  for (const node of found) for (const part of partsOf(node)) found.add(part);
  return [...found];
}

export function someTerm(syntax: object, test: (term: Term) => boolean): boolean {
  return syntaxNodesIn(syntax).some((node) => test(node as Term));
}

/** The id of the DataFrame that the node is a column of, as `df.col(name)` makes it. */
export function pinnedFrameOf(node: SyntaxNode): number | undefined {
  const pin = node.kind === 'name' || node.kind === 'star' ? node.pin : undefined;
  return pin && 'frameId' in pin ? pin.frameId : undefined;
}
