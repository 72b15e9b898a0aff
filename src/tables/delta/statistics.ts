/** The statistics that the log keeps for a data file, from the file's own footer. */
import type { Statistics } from 'hyparquet';
import type { Footer } from '../../formats/parquet/footer.js';
import { isUtf8 } from '../../platform/index.js';
import { compareBytes } from '../../types/compare.js';
import { type DataType, type Field, isFloating, isIntegral } from '../../types/data-type.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { EXACT_DECIMAL_DIGITS } from './skipping.js';

/** A column, or a field of a struct, under its stored names. */
export interface Leaf {
  readonly path: readonly string[];
  readonly type: DataType;
}

type Bound = number | bigint | Uint8Array;
type Side = 'min' | 'max';

const LONGEST_TEXT_BYTES = 32;
const GREATEST_CHARACTER = '\u{10ffff}';

export function leavesOf(fields: readonly Field[], parent: readonly string[] = []): Leaf[] {
  return fields.flatMap(({ name, type }) =>
    type.kind === 'struct'
      ? leavesOf(type.fields, [...parent, name])
      : { path: [...parent, name], type },
  );
}

export function statisticsText({ metadata }: Footer, leaves: readonly Leaf[]): string {
  const byPath = new Map<string, (Statistics | undefined)[]>();
  for (const { meta_data: chunk } of metadata.row_groups.flatMap(({ columns }) => columns)) {
    const key = JSON.stringify(chunk?.path_in_schema);
    byPath.set(key, [...(byPath.get(key) ?? []), chunk?.statistics]);
  }
  const figures = (
    figureOf: (chunks: (Statistics | undefined)[], type: DataType) => string | undefined,
  ) =>
    nestedJson(
      leaves.flatMap(({ path, type }) => {
        const chunks = byPath.get(JSON.stringify(path));
        const json = chunks && figureOf(chunks, type);
        return json === undefined ? [] : [{ path, json }];
      }),
    );
  const bounds = (side: Side) =>
    figures((chunks, type) => {
      const filled = chunks.filter(
        (chunk, at) => chunk?.null_count !== metadata.row_groups[at].num_rows,
      );
      const bound = extreme(
        filled.map((chunk) => chunk?.[`${side}_value`] as Bound | undefined),
        side,
      );
      return bound === undefined ? undefined : boundJson(bound, type, side);
    });
  const nulls = figures((chunks) => {
    const count = chunks.reduce((sum, chunk) => sum + Number(chunk?.null_count), 0);
    return Number.isNaN(count) ? undefined : String(count);
  });
  return `{"numRecords":${metadata.num_rows},"minValues":${bounds('min')},"maxValues":${bounds('max')},"nullCount":${nulls}}`;
}

/** With a deletion vector, bounds may be of rows that are gone. The text's numbers stay exact. */
export function loosenedStatistics(stats: string | undefined, rowCount: number): string {
  if (!stats?.includes('"numRecords"')) return `{"numRecords":${rowCount},"tightBounds":false}`;
  const rest = stats.trimEnd().replace(/,\s*"tightBounds"\s*:\s*\w+\s*\}$/, '}');
  if (!/"tightBounds"\s*:/.test(rest)) return `${rest.slice(0, -1)},"tightBounds":false}`;
  return `{"numRecords":${rowCount},"tightBounds":false}`;
}

function extreme(bounds: readonly (Bound | undefined)[], side: Side): Bound | undefined {
  if (bounds.length === 0 || !bounds.every((bound) => bound !== undefined)) return undefined;
  const isLess = (a: Bound, b: Bound) =>
    a instanceof Uint8Array ? compareBytes(a, b as Uint8Array) < 0 : a < (b as number);
  return bounds.reduce((a, b) => (isLess(a, b) === (side === 'min') ? a : b));
}

function boundJson(bound: Bound, type: DataType, side: Side): string | undefined {
  if (bound instanceof Uint8Array)
    return type.kind === 'string' ? textJson(bound, side) : undefined;
  if (!Number.isFinite(Number(bound))) return undefined;
  if (isIntegral(type) || isFloating(type)) return String(bound);
  switch (type.kind) {
    case 'decimal':
      // The footer's parser gives decimals as doubles.
      return type.precision <= EXACT_DECIMAL_DIGITS ? Number(bound).toFixed(type.scale) : undefined;
    case 'date':
      return timeJson(Number(bound) * 86_400_000, 'YYYY-MM-DD'.length);
    case 'timestamp':
    case 'timestamp_ntz': {
      const micros = BigInt(bound);
      const milliseconds = Number(micros / 1000n - (micros % 1000n < 0n ? 1n : 0n));
      return timeJson(milliseconds, type.kind === 'timestamp' ? undefined : -1);
    }
    default:
      return undefined;
  }
}

/** Readers differ on the calendar before 1900, and on years of five digits. */
function timeJson(milliseconds: number, end: number | undefined): string | undefined {
  const time = new Date(milliseconds);
  const year = time.getUTCFullYear();
  return year >= 1900 && year <= 9999 ? `"${time.toISOString().slice(0, end)}"` : undefined;
}

function textJson(bytes: Uint8Array, side: Side): string | undefined {
  let end = Math.min(bytes.length, LONGEST_TEXT_BYTES);
  while (end > 0 && (bytes[end] & 0xc0) === 0x80) end--;
  const prefix = bytes.subarray(0, end);
  // Nothing sorts after the characters that begin with this byte.
  if (!isUtf8(prefix) || bytes[end] >= 0xf4) return undefined;
  const isCut = side === 'max' && end < bytes.length;
  return JSON.stringify(decodeUtf8(prefix) + (isCut ? GREATEST_CHARACTER : ''));
}

function nestedJson(entries: readonly { path: readonly string[]; json: string }[]): string {
  const members = [...new Set(entries.map(({ path }) => path[0]))].map((name) => {
    const own = entries.filter(({ path }) => path[0] === name);
    const inner = own.map(({ path, json }) => ({ path: path.slice(1), json }));
    return `${JSON.stringify(name)}:${own[0].path.length === 1 ? own[0].json : nestedJson(inner)}`;
  });
  return `{${members.join(',')}}`;
}
