import type { Statistics } from 'hyparquet';
import type { ColumnStatistics } from '../../syntax/snapshot.js';
import { type DataType, type Field, isFloating, isIntegral } from '../../types/data-type.js';
import { type Exact, toExact } from '../../types/exact.js';
import type { Footer } from './footer.js';

/** What the footers of a table's files say of one column. */
export function columnStatistics(
  footers: readonly Footer[],
  { name, type }: Field,
): ColumnStatistics | undefined {
  const chunks = footers
    .flatMap(({ metadata }) => metadata.row_groups)
    .map(({ columns }) =>
      columns.find(({ meta_data: chunk }) => chunk?.path_in_schema.join('.') === name),
    )
    .map((column) => column?.meta_data?.statistics);
  if (chunks.length === 0 || !chunks.every((chunk) => chunk !== undefined)) return undefined;

  const minimums = chunks.map((chunk) => boundOf(chunk.min_value ?? chunk.min, type));
  const maximums = chunks.map((chunk) => boundOf(chunk.max_value ?? chunk.max, type));
  return {
    nullCount: chunks.reduce((sum, chunk) => sum + Number(chunk.null_count ?? 0), 0),
    minimum: extreme(minimums, (a, b) => a < b),
    maximum: extreme(maximums, (a, b) => a > b),
  };
}

function boundOf(bound: Statistics['min'], type: DataType): Exact | undefined {
  if (typeof bound !== 'number' && typeof bound !== 'bigint') return undefined;
  if (!Number.isFinite(Number(bound))) return undefined;
  if (isFloating(type)) return Number(bound);
  // The footer parser gives decimals as doubles, which is near enough for an estimate.
  const scale = type.kind === 'decimal' ? type.scale : 0;
  const isCounted = type.kind === 'decimal' || type.kind === 'date' || isIntegral(type);
  return isCounted ? toExact(BigInt(Math.round(Number(bound) * 10 ** scale))) : undefined;
}

function extreme(
  bounds: readonly (Exact | undefined)[],
  beats: (a: Exact, b: Exact) => boolean,
): Exact | undefined {
  const known = bounds.filter((bound) => bound !== undefined);
  return known.length === 0 ? undefined : known.reduce((a, b) => (beats(a, b) ? a : b));
}
