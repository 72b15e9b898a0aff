/** What the texts of trees and of plans have in common. */
import type { DataType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import { literalSql } from '../types/value-text.js';

export interface Outline<Node> {
  readonly text: string;
  readonly children: readonly Node[];
}

/** One line a node, with its children indented below it. It asks for the lines in their order. */
export function drawOutline<Node>(root: Node, outlineOf: (node: Node) => Outline<Node>): string {
  const lines: string[] = [];
  const pending = [{ node: root, lead: '', indent: '' }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { lead, indent } = next;
    const { text, children } = outlineOf(next.node);
    lines.push(lead + text);
    for (const [at, node] of children.toReversed().entries()) {
      const [first, rest] = at === 0 ? ['+- ', '   '] : [':- ', ':  '];
      pending.push({ node, lead: indent + first, indent: indent + rest });
    }
  }
  return lines.join('\n');
}

export function describeLiteral(value: Value, type: DataType): string {
  return type.kind === 'string' && typeof value === 'string'
    ? `'${JSON.stringify(value).slice(1, -1)}'`
    : literalSql(value, type, 'UTC');
}
