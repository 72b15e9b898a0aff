/**
 * A native `RegExp` cannot be interrupted, so it only gets texts on which its work is bounded.
 *
 * Where the next character decides between a pattern's options, backtracking into another option
 * fails at once. Only the other decisions multiply the paths that a search may have to walk.
 */
import { type CharacterSet, EVERYTHING, intersection, union } from './character-set.js';
import { canBeEmpty, subpatternsOf, longestMatch, type Node, type Repeat } from './tree.js';

/** About a second, if a text were to bring about the worst case. */
const STEP_LIMIT = 1e9;
/** Loops over more characters than this could exhaust the native backtracking stack. */
const LONGEST_TEXT = 1e6;

/** `factor × length ^ degree`, for a text of that length. */
interface Bound {
  readonly factor: number;
  readonly degree: number;
}

const ONE: Bound = { factor: 1, degree: 0 };

function times(a: Bound, b: Bound): Bound {
  return { factor: a.factor * b.factor, degree: a.degree + b.degree };
}

/** A count that the length of the text also limits. */
function upTo(count: number): Bound {
  return count > 1000 ? { factor: 1, degree: 1 } : { factor: Math.max(count, 1), degree: 0 };
}

function overlap(a: CharacterSet, b: CharacterSet): boolean {
  return intersection(a, b).length > 0;
}

/** The characters with which a match of the node, and then of what follows it, can begin. */
function firstOf(node: Node, follow: CharacterSet): CharacterSet {
  switch (node.kind) {
    case 'set':
      return node.set;
    case 'look':
      return follow;
    case 'choice':
      return union(...node.parts.map((part) => firstOf(part, follow)));
    case 'repeat':
      return union(firstOf(node.body, follow), node.min === 0 ? follow : []);
    default:
      return subpatternsOf(node).reduceRight((next, part) => firstOf(part, next), follow);
  }
}

function pathsOfChoice(parts: readonly Node[], follow: CharacterSet): Bound {
  let seen: CharacterSet = [];
  let isDecided = parts.filter(canBeEmpty).length < 2;
  for (const part of parts) {
    const first = firstOf(part, follow);
    isDecided &&= !overlap(seen, first);
    seen = union(seen, first);
  }
  return parts
    .map((part) => pathsOf(part, follow))
    .reduce((a, b) => ({
      factor: isDecided ? Math.max(a.factor, b.factor) : a.factor + b.factor,
      degree: Math.max(a.degree, b.degree),
    }));
}

function pathsOfRepeat({ body, min, max }: Repeat, follow: CharacterSet): Bound {
  const first = firstOf(body, follow);
  const { factor, degree } = pathsOf(body, max > 1 ? union(first, follow) : follow);
  const rounds = { factor: factor === 1 ? 1 : factor ** max, degree: degree && degree * max };
  return overlap(first, follow) ? times(rounds, upTo(max - min + 1)) : rounds;
}

function pathsOf(node: Node, follow: CharacterSet): Bound {
  switch (node.kind) {
    case 'choice':
      return pathsOfChoice(node.parts, follow);
    case 'repeat':
      return pathsOfRepeat(node, follow);
    case 'look':
      return times(lookPaths(node.body, node.behind), upTo(longestMatch(node.body)));
    default: {
      let [paths, next] = [ONE, follow];
      for (const part of subpatternsOf(node).toReversed()) {
        paths = times(paths, pathsOf(part, next));
        next = firstOf(part, next);
      }
      return paths;
    }
  }
}

function reversed(node: Node): Node {
  if ('parts' in node) return { ...node, parts: node.parts.map(reversed).reverse() };
  return 'body' in node && node.kind !== 'look' ? { ...node, body: reversed(node.body) } : node;
}

function lookPaths(body: Node, behind: boolean): Bound {
  return pathsOf(behind ? reversed(body) : body, EVERYTHING);
}

function isAnchored(node: Node): boolean {
  if (node.kind === 'assertion') return node.source === '^';
  return node.kind === 'sequence' && node.parts.slice(0, 1).some(isAnchored);
}

/** The length up to which no text can keep a backtracking search busy for long. Negative if none. */
export function longestSafeText(root: Node): number {
  const starts = isAnchored(root) ? ONE : upTo(Infinity);
  const { factor, degree } = [starts, pathsOf(root, []), upTo(longestMatch(root))].reduce(times);
  if (factor > STEP_LIMIT) return -1;
  const longest = degree === 0 ? Infinity : (STEP_LIMIT / factor) ** (1 / degree);
  return longestMatch(root) === Infinity ? Math.min(longest, LONGEST_TEXT) : longest;
}
