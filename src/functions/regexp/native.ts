/** Translation to a JavaScript `RegExp`, for patterns that mean the same there. */
import { canBeEmpty, subpatternsOf, contains, type Node } from './tree.js';

function captures(node: Node): boolean {
  return contains(node, ({ kind }) => kind === 'capture');
}

function mayPassOverCapture(node: Node): boolean {
  const isOptional = node.kind === 'choice' || (node.kind === 'repeat' && node.min === 0);
  return isOptional && captures(node);
}

/**
 * Unlike Java, JavaScript rejects an empty round of a loop, forgets the groups of earlier rounds,
 * reads a look-behind backwards, and lets a reference to an unset group match.
 */
function differs(node: Node): boolean {
  switch (node.kind) {
    case 'repeat':
      return canBeEmpty(node.body) || (node.max > 1 && contains(node.body, mayPassOverCapture));
    case 'look':
      return node.behind && captures(node.body);
    default:
      return node.kind === 'atomic' || node.kind === 'backReference' || node.kind === 'previousEnd';
  }
}

function escape(code: number): string {
  return `\\u{${code.toString(16)}}`;
}

function sourceOf(node: Node): string {
  const inner = subpatternsOf(node)
    .map(sourceOf)
    .join(node.kind === 'choice' ? '|' : '');
  switch (node.kind) {
    case 'set': {
      const ranges = node.set.map(([first, last]) =>
        first === last ? escape(first) : `${escape(first)}-${escape(last)}`,
      );
      const isLiteral = node.set.length === 1 && node.set[0][0] === node.set[0][1];
      return isLiteral ? ranges[0] : `[${ranges.join('')}]`;
    }
    case 'assertion':
      return node.source;
    case 'capture':
      return `(${inner})`;
    case 'look':
      return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${inner})`;
    case 'repeat':
      return `(?:${inner}){${node.min},${node.max === Infinity ? '' : node.max}}${node.lazy ? '?' : ''}`;
    default:
      return `(?:${inner})`;
  }
}

export function nativeExpression(root: Node): RegExp | undefined {
  return contains(root, differs) ? undefined : new RegExp(sourceOf(root), 'gu');
}
