/** The patterns of LIKE. */
import { SparkError } from '../../errors/spark-error.js';
import { encodeUtf8, isValidUtf8 } from '../../types/utf8.js';

/** What stands between two `%`: characters, and `null` for each `_`. */
type Segment = (string | null)[];
export type LikePattern = readonly Segment[];

export function parseLikePattern(pattern: string, escape: string): LikePattern {
  const segments: Segment[] = [[]];
  let isEscaped = false;
  for (const character of pattern) {
    const segment = segments[segments.length - 1];
    if (isEscaped) {
      if (![escape, '%', '_'].includes(character))
        throw strayEscape(pattern, escape, 'IN_THE_MIDDLE');
      segment.push(character);
      isEscaped = false;
    } else if (character === escape) isEscaped = true;
    else if (character === '%') segments.push([]);
    else segment.push(character === '_' ? null : character);
  }
  if (isEscaped) throw strayEscape(pattern, escape, 'AT_THE_END');
  return segments;
}

function strayEscape(pattern: string, escape: string, place: string): SparkError {
  return new SparkError(
    `INVALID_FORMAT.ESC_${place}`,
    `In the pattern '${pattern}', ${escape} must come before %, _ or itself. To match it, double it.`,
  );
}

function segmentSource(segment: Segment): string {
  return segment
    .map((character) => character?.replace(/[$()*+./?[\\\]^{|}]/, '\\$&') ?? '.')
    .join('');
}

/**
 * A segment has a fixed length, so its leftmost match is always as good as any other. Matching
 * them one at a time never backtracks, as one regular expression for the whole pattern would.
 */
export function textTest(pattern: LikePattern): (text: string) => boolean {
  const expressions = pattern.map((segment, index) => {
    const anchor = index === pattern.length - 1 ? '$' : '';
    return new RegExp(segmentSource(segment) + anchor, index === 0 ? 'suy' : 'sug');
  });
  return (text) => {
    let offset = 0;
    for (const expression of expressions) {
      expression.lastIndex = offset;
      if (!expression.test(text)) return false;
      offset = expression.lastIndex;
    }
    return true;
  };
}

/** What stands between the `%` of a pattern that need not know where characters begin, as UTF-8. */
export function partsOf(pattern: LikePattern): Uint8Array[] | undefined {
  if (pattern.some((segment) => segment.includes(null))) return undefined;
  const parts = pattern.map((segment) => segment.join(''));
  return parts.every(isValidUtf8) ? parts.map(encodeUtf8) : undefined;
}
