/** How `partitionColumn` and its bounds divide a read. The bounds choose the cuts and drop no row. */
import { SparkError } from '../../errors/spark-error.js';
import { bindCast } from '../../functions/cast/bind.js';
import { invalidOption } from '../../functions/records/options.js';
import { orUndefined } from '../../functions/records/scalars.js';
import { BIGINT, type DataType, type Field, isNumeric, STRING } from '../../types/data-type.js';
import { type Exact, toExact } from '../../types/exact.js';
import type { ReadContext } from '../../formats/format.js';
import { findNamed } from './names.js';

export interface RangeCuts {
  readonly column: string;
  readonly type: DataType;
  /** Where each part but the first starts. */
  readonly cuts: readonly Exact[];
}

const MOST_PARTS = 1024;

export function partitioningOf(
  fields: readonly Field[],
  { options, settings }: ReadContext,
): RangeCuts | undefined {
  const [name, lower, upper] = ['partitionColumn', 'lowerBound', 'upperBound'].map((option) =>
    options.text(option),
  );
  const wanted = options.integer('numPartitions');
  if (name === undefined && lower === undefined && upper === undefined) return undefined;
  if (name === undefined || lower === undefined || upper === undefined || wanted === undefined) {
    const message = 'Give all of partitionColumn, lowerBound, upperBound and numPartitions.';
    throw new SparkError('INVALID_OPTIONS', message);
  }
  if (options.text('query') !== undefined) {
    const message = 'partitionColumn does not go with query. Give `(query) AS name` as dbtable.';
    throw new SparkError('INVALID_OPTIONS', message);
  }
  const field = findNamed(fields, name.replace(/^"(.*)"$/s, '$1'), settings);
  const type = field && isNumeric(field.type) ? BIGINT : field?.type;
  if (!field || !type || !['bigint', 'date', 'timestamp', 'timestamp_ntz'].includes(type.kind)) {
    throw invalidOption('partitionColumn', name, 'a column of numbers, dates or timestamps');
  }

  const parse = orUndefined(
    bindCast(STRING, type, 'ansi', settings).body as (text: string) => Exact,
  );
  const boundOf = (option: string, text: string): bigint => {
    const bound = parse(text) as Exact | undefined;
    if (bound === undefined) throw invalidOption(option, text, `a ${type.kind.toUpperCase()}`);
    return BigInt(bound);
  };
  const start = boundOf('lowerBound', lower);
  const span = boundOf('upperBound', upper) - start;
  if (span < 0) throw invalidOption('lowerBound', lower, 'no more than upperBound');
  const count = Math.max(1, Math.min(wanted, Number(span), MOST_PARTS));
  const cuts = Array.from({ length: count - 1 }, (_, index) =>
    toExact(start + (span * BigInt(index + 1)) / BigInt(count)),
  );
  return { column: field.name, type, cuts };
}
