/** What the texts of trees and of plans have in common. */
import type { DataType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import { literalSql } from '../types/value-text.js';

export interface Outline {
  readonly text: string;
  readonly children: readonly Outline[];
}

/** One line a node, with its children indented below it. */
export function drawOutline(root: Outline): string {
  const lines: string[] = [];
  const pending = [{ outline: root, lead: '', indent: '' }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const {
      outline: { text, children },
      lead,
      indent,
    } = next;
    lines.push(lead + text);
    for (const [at, outline] of children.toReversed().entries()) {
      const [first, rest] = at === 0 ? ['+- ', '   '] : [':- ', ':  '];
      pending.push({ outline, lead: indent + first, indent: indent + rest });
    }
  }
  return lines.join('\n');
}

export function describeLiteral(value: Value, type: DataType): string {
  return type.kind === 'string' && typeof value === 'string'
    ? `'${JSON.stringify(value).slice(1, -1)}'`
    : literalSql(value, type, 'UTC');
}
