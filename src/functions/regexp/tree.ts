/** A regular expression, with Java's flags already applied. */
import type { CharacterSet, Folding } from './character-set.js';

export type Node =
  | { readonly kind: 'set'; readonly set: CharacterSet }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Node[] }
  | { readonly kind: 'capture'; readonly group: number; readonly body: Node }
  | { readonly kind: 'atomic'; readonly body: Node }
  | { readonly kind: 'backReference'; readonly group: number; readonly folding: Folding }
  /** An anchor or a boundary, in JavaScript's syntax. */
  | { readonly kind: 'assertion'; readonly source: string }
  | { readonly kind: 'previousEnd' }
  | Repeat
  | Look;

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: Node;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export interface Look {
  readonly kind: 'look';
  readonly body: Node;
  readonly behind: boolean;
  readonly negated: boolean;
}

export interface Tree {
  readonly root: Node;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

export function subpatternsOf(node: Node): readonly Node[] {
  if ('parts' in node) return node.parts;
  return 'body' in node ? [node.body] : [];
}

export function contains(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || subpatternsOf(node).some((child) => contains(child, test));
}

export function canBeEmpty(node: Node): boolean {
  switch (node.kind) {
    case 'set':
      return false;
    case 'choice':
      return node.parts.some(canBeEmpty);
    case 'repeat':
      return node.min === 0 || canBeEmpty(node.body);
    default:
      return node.kind === 'look' || subpatternsOf(node).every(canBeEmpty);
  }
}

/** In code points. */
export function longestMatch(node: Node): number {
  switch (node.kind) {
    case 'set':
      return 1;
    case 'look':
      return 0;
    case 'backReference':
      return Infinity;
    case 'choice':
      return node.parts.reduce((most, part) => Math.max(most, longestMatch(part)), 0);
    case 'repeat':
      return longestMatch(node.body) * node.max || 0;
    default:
      return subpatternsOf(node).reduce((sum, part) => sum + longestMatch(part), 0);
  }
}
