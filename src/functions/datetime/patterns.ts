/** Bodies that format and parse by a pattern. As in Spark, a bad one fails only when a row needs it. */
import { SparkError } from '../../errors/spark-error.js';
import { patternOptions } from '../../settings/datetime.js';
import type { Settings } from '../../settings/settings.js';
import {
  patternFormatter,
  patternParser,
  type TemporalKind,
} from '../../types/datetime-pattern/index.js';
import type { Exact } from '../../types/exact.js';
import { quoteString } from '../../types/value-text.js';
import { memoized } from '../memoize.js';

export function formatting(kind: TemporalKind, settings: Settings) {
  const options = patternOptions(settings);
  const formatterOf = memoized((pattern) => patternFormatter(pattern, kind, options));
  return (value: Exact, pattern: string): string => formatterOf(pattern)(value);
}

/** Text that does not match gives NULL, or an error if it `mustMatch`. */
export function parsingByPattern(kind: TemporalKind, settings: Settings, mustMatch: boolean) {
  const options = patternOptions(settings);
  const parserOf = memoized((pattern) => patternParser(pattern, kind, options));
  return (text: string, pattern: string): Exact | null => {
    const value = parserOf(pattern)(text);
    if (value !== undefined || !mustMatch) return value ?? null;
    const noun = kind === 'time' ? 'time' : 'timestamp';
    throw new SparkError(
      kind === 'time' ? 'CANNOT_PARSE_TIME' : 'CANNOT_PARSE_TIMESTAMP',
      `${quoteString(text)} is not a ${noun} of the pattern ${quoteString(pattern)}. ` +
        `Use try_to_${noun} to get NULL instead.`,
    );
  };
}
