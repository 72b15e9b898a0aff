/** Java's replacement text, in which `$1` and `${name}` are groups and a backslash escapes. */
import { SparkError } from '../../errors/spark-error.js';
import type { PatternMatch } from './backtracker.js';
import type { Tree } from './tree.js';

const TOKEN = /\\([^])|\$(\d+)|\$\{([a-zA-Z][a-zA-Z\d]*)\}|([^\\$]+)|[^]/g;

/** Literal text, or the number of a group. */
type Piece = string | number;

/** Digits belong to the group's number only while there is such a group. */
function numberedGroup(digits: string, groupCount: number): Piece[] | undefined {
  let length = 1;
  while (length < digits.length && Number(digits.slice(0, length + 1)) <= groupCount) length++;
  const group = Number(digits.slice(0, length));
  return group <= groupCount ? [group, digits.slice(length)] : undefined;
}

export function parseReplacement(replacement: string, tree: Tree): (match: PatternMatch) => string {
  const pieces = [...replacement.matchAll(TOKEN)].flatMap(
    ([token, escaped, digits, name, text]) => {
      const piece = digits
        ? numberedGroup(digits, tree.groupCount)
        : escaped || text || tree.groupNames.get(name);
      if (piece !== undefined) return piece;
      throw new SparkError(
        'INVALID_REGEXP_REPLACE',
        `In the replacement '${replacement}', ${token} is neither a group of the pattern nor an escape.`,
      );
    },
  );
  return (match) => {
    let text = '';
    for (const piece of pieces) text += typeof piece === 'string' ? piece : (match[piece] ?? '');
    return text;
  };
}
